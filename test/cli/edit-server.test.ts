import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request, type Server } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { findDataSet } from '../../cli/commands/edit/data-set.ts';
import { serveEditor } from '../../cli/commands/edit/server.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { SMALL_PATCH } from '../editor/small-patch.ts';
import { floatWav } from '../support/audio-files.ts';
import { pitchpatch, scratchFolder } from '../support/command.ts';
import { projectRoot } from '../support/needs.ts';

const folder = scratchFolder();
const [site, patchFile] = [join(folder, 'site'), join(folder, 'new.json')];
const text = stringifyPatch(SMALL_PATCH);
let server: Server;
let origin: string;

beforeAll(async () => {
  mkdirSync(site);
  writeFileSync(join(site, 'index.html'), 'The page');
  writeFileSync(join(folder, 'other.txt'), 'Not named on the command line');
  const served = await serveEditor({ site, patchFile }, 0);
  [server, origin] = [served.server, new URL(served.url).origin];
});
afterAll(() => server.close().closeAllConnections());

/** Unlike fetch, this sends the path and the headers as they are given. */
async function send(method: string, path: string, headers = {}, body = '') {
  const [response] = await once(request(origin, { method, path, headers }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

test('it listens on loopback, and its policy allows no eval and no other origin', async () => {
  expect(server.address()).toMatchObject({ address: '127.0.0.1' });
  const { body, headers } = await send('GET', '/');
  expect(body).toBe('The page');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(headers['content-security-policy']).not.toMatch(/'unsafe-|\*|http/);
});

test('it answers only its own Host and Origin', async () => {
  expect((await send('GET', '/patch', { Host: 'example.test' })).status).toBe(403);
  expect((await send('GET', '/patch', { Origin: 'http://example.test' })).status).toBe(403);
  for (const foreign of [{}, { Origin: 'null' }, { Origin: 'http://example.test' }]) {
    expect((await send('PUT', '/patch', { 'If-Match': 'absent', ...foreign }, text)).status).toBe(403);
  }
  expect((await send('GET', '/', { Host: `localhost:${new URL(origin).port}` })).status).toBe(200);
});

test.each(['/other.txt', '/../other.txt', '/%2e%2e/other.txt', '/audio', '/nodes/0.js'])(
  'it does not serve %s',
  async (path) => {
    expect((await send('GET', path)).status).toBe(404);
  },
);

test('it writes only a patch, only to the one file, and only over the revision that the page saw', async () => {
  const put = (path: string, revision: string, body: string) =>
    send('PUT', path, { Origin: origin, 'If-Match': revision }, body);
  const { status, headers } = await send('GET', '/patch');
  expect(status).toBe(204);
  expect((await put('/index.html', headers.etag, text)).status).toBe(404);
  expect((await put('/patch', headers.etag, 'Words')).status).toBe(400);
  expect((await put('/patch', headers.etag, text + ' '.repeat(5e6))).body).toContain('too large');
  expect((await put('/patch', headers.etag, text)).status).toBe(200);
  expect((await put('/patch', headers.etag, `${text}\n`)).status).toBe(412);
  expect(readFileSync(patchFile, 'utf8')).toBe(text);
  expect(readdirSync(folder).sort()).toEqual(['new.json', 'other.txt', 'site']);
});

test.each([
  [['kraft-2014', 'take 1.wav'], { preset: 'kraft-2014', audio: { name: 'take 1.wav' } }],
  [['take 1.wav'], { audio: { name: 'take 1.wav' } }],
  [['kraft-2014', '.'], { preset: 'kraft-2014', dataSet: { title: 'site', pairs: [{ name: 'take 1' }] } }],
  [['.'], { dataSet: { pairs: [{ name: 'take 1' }] } }],
  [['mine.patch'], { patch: { name: 'mine.patch' } }],
])('pitchpatch edit %j serves the built editor with those files', async (words, session) => {
  writeFileSync(join(site, 'take 1.wav'), floatWav([new Float32Array(100)], 8000));
  writeFileSync(join(site, 'take 1.notes.txt'), '0 1 220');
  writeFileSync(join(site, 'mine.patch'), `\uFEFF${text}`);
  const command = [join(projectRoot, 'dist/pitchpatch.js'), 'edit', ...words, '--no-open', '--port', '0'];
  const child = spawn(process.execPath, command, { cwd: site });
  try {
    const url = String((await once(child.stdout, 'data'))[0]).trim();
    expect(await (await fetch(`${url}session.json`)).json()).toMatchObject(session);
    expect(await (await fetch(url)).text()).toContain('<title>pitchpatch</title>');
  } finally {
    child.kill();
  }
});

test('pitchpatch edit says what is wrong before it starts', () => {
  const refusal = (...words: string[]) => pitchpatch(['edit', '--no-open', ...words], folder);
  expect(refusal('kraft-2016')).toMatchObject({ status: 1, stderr: expect.stringContaining('Did you mean') });
  expect(refusal('missing.wav')).toMatchObject({ status: 1, stderr: expect.stringContaining('no such file') });
  expect(refusal('--port', new URL(origin).port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
  expect(refusal('--port', 'high').status).toBe(2);
});

test('of a data set it serves the paired files, and none that lies outside the named folders', async () => {
  const root = scratchFolder();
  const at = (path: string) => join(root, path);
  for (const name of ['set', 'elsewhere']) mkdirSync(at(name));
  for (const path of ['set/a.wav', 'set/a.mid', 'set/b.mid', 'set/diary.md', 'elsewhere/b.wav'])
    writeFileSync(at(path), path);
  symlinkSync(at('elsewhere/b.wav'), at('set/b.wav'));
  expect(findDataSet([at('set'), at('elsewhere')]).pairs.map(({ name }) => name)).toEqual(['a', 'b']);

  const served = await serveEditor({ site, dataSet: findDataSet([at('set')]) }, 0);
  const get = (path: string) => fetch(new URL(path, served.url));
  try {
    const { pairs, leftOut } = (await (await get('session.json')).json()).dataSet;
    expect(pairs).toHaveLength(1);
    expect(leftOut[0]).toEqual({ path: at('set/b.wav'), reason: expect.stringContaining('leads out') });
    expect(await (await get(pairs[0].audio.url)).text()).toBe('set/a.wav');
    for (const path of ['set/2', 'set/diary.md']) expect((await get(path)).status).toBe(404);
    rmSync(at('set/a.wav'));
    symlinkSync(at('elsewhere/b.wav'), at('set/a.wav'));
    expect((await get(pairs[0].audio.url)).status).toBe(404);
  } finally {
    served.server.close().closeAllConnections();
  }
});

test('nodes --new writes a module that runs, and overwrites nothing', () => {
  const root = scratchFolder();
  expect(pitchpatch(['nodes', '--new', 'drop-weak'], root).status).toBe(0);
  const own = editPatch(
    SMALL_PATCH,
    edits.addNode('own', 'drop-weak', { share: 1 }),
    edits.connect('threshold.pitches', 'own.pitches'),
    edits.connect('own.pitches', 'notes.pitches'),
  );
  writeFileSync(join(root, 'own.json'), stringifyPatch(own));
  writeFileSync(
    join(root, 'tone.wav'),
    floatWav([Float32Array.from({ length: 22050 }, (_, at) => Math.sin((2 * Math.PI * 440 * at) / 44100))], 44100),
  );
  expect(pitchpatch(['run', 'tone.wav', '-p', 'own.json', '--nodes', 'drop-weak.mjs'], root).stdout).toContain('A4');
  expect(pitchpatch(['nodes', '--new', 'drop-weak'], root)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in the way'),
  });
  expect(pitchpatch(['nodes', '--new', "It's"], root).status).toBe(2);
});
