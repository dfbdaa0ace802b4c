import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, test, vi, type TestContext } from 'vitest';
import { DataFolder } from '../../cli/queue/data-folder.ts';
import { unwrapJob, wrapJob } from '../../cli/queue/job-schema.ts';
import { parseRedisAddress } from '../../cli/queue/redis-address.ts';
import packageFile from '../../package.json' with { type: 'json' };
import { convert } from '../support/audio-files.ts';
import { needProgram, projectRoot } from '../support/needs.ts';
import { contentsOf, launch, newCorpus, PATCH, recording, save } from '../support/corpus.ts';

const PASSWORD = 'open-sesame';
const urlOf = (port: number, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, port: (server.address() as AddressInfo).port };
}

async function freePort() {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  return port;
}

async function startRedis(context: TestContext, folder: string, ...more: string[]) {
  const program = needProgram(context, 'redis-server');
  const port = await freePort();
  const words = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD];
  const server = launch(program, [...words, ...more], { cwd: folder });
  context.onTestFinished(() => void server.child.kill('SIGKILL'));
  await server.until(/Ready to accept/);
  function openQueue() {
    const redis = new Redis({ host: '127.0.0.1', port, password: PASSWORD });
    context.onTestFinished(() => redis.disconnect());
    return { redis, queue: new Queue('pitchpatch', { connection: redis }) };
  }
  return { ...server, port, url: urlOf(port), openQueue };
}

test('with one of two workers killed in mid-job, every command gives what it gives locally', async (context) => {
  const { at, start, pitchpatch, spied } = newCorpus();
  save(at('data/one/bad.wav'), 'no audio');
  save(at('data/one/bad.notes.txt'), '0 1 A4');
  save(at('data/one/b.wav'), recording(60, 2).subarray(0, 40_044));
  // The workers have the data at another path.
  cpSync(at('data'), at('mounted'), { recursive: true });
  const { url, openQueue } = await startRedis(context, at('.'));
  const queued = `--queue ${url} --data data`;

  const run = start(`run data --out-dir queued -f mid,f0,json ${queued}`);
  await run.until(/Waiting for a worker/);
  const doomed = start(`worker --queue ${url} --data mounted --jobs 1`, { SPY_MODE: 'hang' });
  await doomed.until(/hanging/);
  const survivor = start(`worker --queue ${url} --data mounted --jobs 2`);
  await survivor.until(/^run /m);
  doomed.child.kill('SIGKILL');
  const ran = await run.ended;
  expect(spied().map((place) => Number.parseInt(place))).toEqual([
    doomed.child.pid,
    ...Array(4).fill(survivor.child.pid),
  ]);

  const local = await pitchpatch('run data --out-dir local -f mid,f0,json --jobs 1');
  expect(Object.keys(contentsOf(at('queued')))).toHaveLength(12);
  expect(contentsOf(at('queued'))).toEqual(contentsOf(at('local')));
  const faults = ({ stderr }) => stderr.match(/^(warning|error| ).*/gm).sort();
  expect([ran.status, faults(ran)]).toEqual([1, faults(local)]);

  for (const line of [
    'eval data --json',
    'tune data --vary pick.threshold=0..1 --trials 8 --json -o tuned.json',
    // explore sends the same kind of job.
    'calibrate data --set pick.threshold=5000 --json -o calibrated.json',
  ]) {
    const [there, here] = [await pitchpatch(`${line} ${queued}`), await pitchpatch(`${line} --jobs 1`)];
    expect([JSON.parse(there.stdout), faults(there)]).toEqual([JSON.parse(here.stdout), faults(here)]);
  }

  survivor.child.kill('SIGTERM');
  const stopped = await survivor.ended;
  expect(stopped.status).toBe(0);
  expect(ran.stderr + stopped.stderr).not.toContain(PASSWORD);
  expect(contentsOf(at('mounted'))).toEqual(contentsOf(at('data')));
  expect(await openQueue().queue.getJobCountByTypes('wait', 'active', 'completed', 'failed')).toBe(0);
});

test('a worker refuses links out of its folder, and nodes that it was not given itself', async (context) => {
  const { at, startBare, pitchpatch, spied } = newCorpus();
  const { url } = await startRedis(context, at('.'));
  symlinkSync(at('data/two/c.wav'), at('data/one/link.wav'));
  startBare(['worker', '--queue', url, '--data', 'data/one', '--jobs', '1']);
  const { status, stderr } = await pitchpatch(`run data/one --out-dir out --queue ${url} --data data/one`);
  expect([status, spied()]).toEqual([1, []]);
  expect(stderr).toMatch(
    /3 of 3 inputs failed:\n.*a.wav.*"spy".*\n[^]*link.wav" leads outside the worker’s data folder/,
  );
  expect(await pitchpatch(`run data/two --out-dir out --queue ${url} --data data/one`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"data/two/c.wav" is not in the data folder'),
  });
});

test('Ctrl+C takes the jobs out of the queue; an emptied or a lost Redis ends the wait', async (context) => {
  const { at, start } = newCorpus();
  const server = await startRedis(context, at('.'));
  const { queue, redis } = server.openQueue();
  async function waiting() {
    const command = start(`eval data --queue ${server.url}`);
    await command.until(/Waiting for a worker/);
    expect(await queue.getWaitingCount()).toBe(4);
    return command;
  }
  const interrupted = await waiting();
  interrupted.child.kill('SIGINT');
  expect([(await interrupted.ended).signal, await queue.getWaitingCount()]).toEqual(['SIGINT', 0]);

  const emptied = await waiting();
  await redis.flushdb();
  expect(await emptied.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('jobs were deleted') });

  const lost = await waiting();
  redis.disconnect();
  server.child.kill('SIGKILL');
  expect(await lost.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('error: Lost the queue at') });
});

test.for(['SIGINT to its group', 'SIGTERM to every process'])(
  'a worker finishes a job that reads through ffmpeg after %s',
  async (how, context) => {
    const ffmpeg = needProgram(context, 'ffmpeg');
    const { at, pitchpatch } = newCorpus();
    const { url } = await startRedis(context, at('.'));
    convert(recording(69), at('data/a.m4a'));
    // The first ffmpeg that decodes sends the signal, so that it is sure to be running then.
    const send = how.startsWith('SIGINT') ? 'kill -INT -$PPID' : 'kill -TERM $PPID $$';
    save(
      at('bin/ffmpeg'),
      `#!/bin/sh\ncase "$*" in *f32le*) echo >> runs; mkdir sent 2>&- && ${send};; esac\nexec "${ffmpeg}" "$@"\n`,
    );
    chmodSync(at('bin/ffmpeg'), 0o755);
    const env = { ...process.env, PATH: at('bin') + delimiter + process.env.PATH };
    const words = [join(projectRoot, 'dist/pitchpatch.js'), 'worker', '--queue', url, '--jobs', '1'];
    const worker = launch(process.execPath, words, { cwd: at('.'), env, detached: true });
    const ran = await pitchpatch(`run data/a.m4a -p peak-threshold --queue ${url}`);
    expect(ran).toMatchObject({ status: 0, stdout: expect.stringContaining('A4') });
    expect(await worker.ended).toMatchObject({ status: 0, stderr: expect.stringContaining('Stopping') });
    expect(readFileSync(at('runs'))).toHaveLength(how.startsWith('SIGINT') ? 1 : 2);
  },
);

test('rediss:// reaches a server behind TLS that routes by name', async (context) => {
  const { at, start } = newCorpus();
  const { port } = await startRedis(context, at('.'));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost';
  execFileSync(needProgram(context, 'openssl'), request.split(' '), { cwd: at('.'), stdio: 'ignore' });
  const router = createTlsServer({ key: readFileSync(at('key.pem')), cert: readFileSync(at('cert.pem')) }, (socket) => {
    if (socket.on('error', () => {}).servername !== 'localhost') socket.destroy();
    else socket.pipe(connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
  }).listen(0, 'localhost');
  context.onTestFinished(() => void router.close());
  await once(router, 'listening');
  const url = `rediss://:${PASSWORD}@localhost:${(router.address() as AddressInfo).port}`;
  const worker = start(`worker --queue ${url} --jobs 1`, { NODE_EXTRA_CA_CERTS: at('cert.pem') });
  await worker.until(/Taking jobs/);
  worker.child.kill('SIGTERM');
  expect((await worker.ended).status).toBe(0);
});

describe('a Redis that cannot be used gives an error without the password', () => {
  const { at, pitchpatch } = newCorpus();
  async function expectError(url: string, reason: string, lines = ['run data --out-dir out', 'worker']) {
    const results = await Promise.all(
      lines.map((line) => pitchpatch(`${line} --queue ${url}`, { PITCHPATCH_DEBUG: '1' })),
    );
    for (const { status, stderr } of results) {
      expect([status > 0, stderr]).toEqual([true, expect.stringContaining(reason)]);
      expect(stderr).not.toContain('sesame');
    }
  }

  test('a closed port', async () => {
    const port = await freePort();
    await expectError(urlOf(port), `Cannot use the Redis server at redis://127.0.0.1:${port}: nothing listens there.`);
  });

  test('a server that says nothing', async ({ onTestFinished }) => {
    const { server, port } = await listen();
    onTestFinished(() => void server.close());
    await expectError(urlOf(port), 'did not answer');
  });

  test('a wrong password', async (context) => {
    const { port } = await startRedis(context, at('.'));
    await expectError(urlOf(port, 'close-sesame'), 'the password is wrong or missing', ['worker']);
  });

  test('a cluster', async (context) => {
    const { url } = await startRedis(
      context,
      at('.'),
      '--cluster-enabled',
      'yes',
      '--cluster-port',
      `${await freePort()}`,
    );
    await expectError(url, 'it is a Redis Cluster');
    await expectError(`${url}/2`, 'it is a Redis Cluster', ['worker']);
  });

  test('an address that is none', async () => {
    await expectError(urlOf(await freePort(), 'open/sesame'), '--queue takes redis://', ['worker']);
  });
});

test('without the optional packages, only --queue fails, and says what to install', async () => {
  const { at } = newCorpus();
  cpSync(join(projectRoot, 'dist'), at('app/dist'), { recursive: true });
  cpSync(join(projectRoot, 'package.json'), at('app/package.json'));
  for (const name of Object.keys(packageFile.dependencies)) {
    mkdirSync(join(at('app/node_modules'), name, '..'), { recursive: true });
    symlinkSync(join(projectRoot, 'node_modules', name), join(at('app/node_modules'), name));
  }
  const words = [at('app/dist/pitchpatch.js'), 'run', 'data/one/a.wav', '-p', 'peak-threshold'];
  const run = (...more: string[]) => launch(process.execPath, [...words, ...more], { cwd: at('.') }).ended;
  expect((await run()).status).toBe(0);
  expect(await run('--queue', urlOf(await freePort()))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: .*npm install bullmq@6 ioredis@6\n$/),
  });
});

describe('the data folder', () => {
  const { at } = newCorpus();
  symlinkSync(at('data/two'), at('data/one/away'));
  symlinkSync('a.wav', at('data/one/near.wav'));
  symlinkSync(at('data/one'), at('alias'));
  save(at('data/one-more/x.wav'), '');
  symlinkSync(at('data/one-more/x.wav'), at('data/one/sibling.wav'));
  const folder = new DataFolder(at('alias'));

  test.for(['../two/c.wav', 'away/c.wav', 'away/../one/a.wav', 'sibling.wav', '..\\two\\c.wav', at('data/one/a.wav')])(
    'refuses path %$',
    (name) => expect(() => folder.pathOf(name)).toThrow('leads outside'),
  );

  test('takes links that stay inside, and only ordinary files', () => {
    expect(readFileSync(folder.pathOf('near.wav'))).toEqual(readFileSync(at('data/one/a.wav')));
    expect([folder.nameOf(at('alias/a.wav')), folder.nameOf(at('data/one/a.wav'))]).toEqual(['a.wav', 'a.wav']);
    expect(() => folder.pathOf('.')).toThrow('not an ordinary file');
    expect(() => folder.pathOf('-')).toThrow('no such file');
    expect(() => folder.nameOf('-')).toThrow('Standard input is not in the data folder');
  });
});

describe('a job from the queue', () => {
  const job = { kind: 'run', input: 'a.wav', formats: ['mid'], patch: PATCH };

  test.for([
    ['"job.nodes" is unknown', wrapJob({ ...job, nodes: ['mine.js'] })],
    ['"job.outputs" is unknown', wrapJob({ ...job, outputs: [{ path: 'a.mid' }] })],
    ['"job.formats.0" is wrong', wrapJob({ ...job, formats: ['constructor'] })],
    ['"job.input" is wrong', wrapJob({ ...job, input: 7 })],
    ['"job.kind" is wrong', wrapJob({ ...job, kind: 'edit' })],
    ['This is not a patch', wrapJob({ ...job, patch: {} })],
    ['is from pitchpatch "0.0.0"', { version: '0.0.0', job }],
    ['is from pitchpatch undefined', null],
  ])('is refused: %s', ([message, data]) => expect(() => unwrapJob(data)).toThrow(message));

  test('is otherwise unchanged', () => expect(unwrapJob(wrapJob(job))).toEqual(job));
});

test('an address gives its parts, and the environment may give the password', () => {
  expect(parseRedisAddress('rediss://me:a%2Fb@[::1]:7000/3')).toEqual({
    shown: 'rediss://[::1]:7000/3',
    options: { host: '::1', port: 7000, db: 3, username: 'me', password: 'a/b', tls: {} },
  });
  vi.stubEnv('PITCHPATCH_REDIS_PASSWORD', PASSWORD);
  expect(parseRedisAddress('redis://hub').options).toMatchObject({ port: 6379, db: 0, password: PASSWORD });
  vi.unstubAllEnvs();
});
