// What Windows is documented to do, injected on whatever system runs the tests.
import { readdirSync, readFileSync } from 'node:fs';
import { Server } from 'node:net';
import { join, relative } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { serveEditor } from '../../cli/commands/edit/server.ts';
import { findInputs } from '../../cli/commands/run/find-inputs.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { scratchFolders } from '../support/audio-files.ts';
import { launch, newCorpus, save } from '../support/corpus.ts';
import { projectRoot } from '../support/needs.ts';

const newFolder = scratchFolders();
afterEach(() => vi.restoreAllMocks());

/** Starts the command after a script that has `fs` to change. */
function startAfter(script: string, words: string[]) {
  const { at } = newCorpus();
  save(at('inject.cjs'), `const fs = require('node:fs'); ${script}; require('node:module').syncBuiltinESMExports();`);
  const command = ['-r', at('inject.cjs'), join(projectRoot, 'dist/pitchpatch.js'), 'run', '-p', 'peak-threshold'];
  return { at, ...launch(process.execPath, [...command, ...words], { cwd: at('.') }) };
}

const scanner = (times: number) => `const rename = fs.renameSync; let left = ${times};
  fs.renameSync = (from, to) => {
    if (to.endsWith('.mid') && left-- > 0) throw Object.assign(new Error('EPERM'), { code: 'EPERM', errno: -1 });
    rename(from, to);
  }`;
const TWO_OUTPUTS = ['data/one/a.wav', '--out-dir', 'out', '-f', 'mid,f0'];

test('a passing EPERM on rename does no harm', async () => {
  const { at, ended } = startAfter(scanner(3), TWO_OUTPUTS);
  expect([(await ended).status, readdirSync(at('out')).sort()]).toEqual([0, ['a.f0.txt', 'a.mid']]);
});

test('after a lasting one, the finished data is kept and named', async () => {
  const { at, ended } = startAfter(scanner(Infinity), TWO_OUTPUTS);
  const { status, stderr } = await ended;
  const [, kept] = /a\.mid": operation not permitted. The finished file is kept as "(.*?)"/.exec(stderr)!;
  expect([status, readFileSync(kept, 'latin1').slice(0, 4)]).toEqual([1, 'MThd']);
  expect(readdirSync(at('out'))).toContain('a.f0.txt');
});

test('where SIGHUP cannot be raised, it still ends the command quietly', async () => {
  const script = `process.kill = () => { throw Object.assign(new Error('kill ENOSYS'), { code: 'ENOSYS' }); };
    process.on('newListener', (name) => name === 'SIGHUP' && setImmediate(() => console.log('listening')))`;
  const { child, ended, until } = startAfter(script, ['-']);
  await until(/listening/);
  child.kill('SIGHUP');
  expect(await ended).toMatchObject({ status: 129, stderr: '' });
});

test('formats may be separated by spaces, as the PowerShell shim has them', async () => {
  const { at, ended } = startAfter('', TWO_OUTPUTS.with(-1, 'mid f0'));
  expect([(await ended).stderr.includes('error'), readdirSync(at('out')).sort()]).toEqual([
    false,
    ['a.f0.txt', 'a.mid'],
  ]);
});

test('the editor passes over a block of reserved ports', async () => {
  const { listen } = Server.prototype;
  vi.spyOn(Server.prototype, 'listen').mockImplementation(function (port, host) {
    if (port === 0) return listen.call(this, port, host);
    process.nextTick(() => this.emit('error', Object.assign(new Error('listen EACCES'), { code: 'EACCES' })));
    return this;
  });
  const { server } = await serveEditor({ site: newFolder() });
  expect(server.listening).toBe(true);
  server.close();
  await expect(serveEditor({ site: newFolder() }, 7440)).rejects.toThrow('Port 7440 is reserved by the system');
});

test.for([
  ['*/mix.wav', ['a (live) [1]/mix.wav', 'b/mix.wav']],
  ['a (live) [1]/*.wav', ['a (live) [1]/mix.wav', 'a (live) [1]/x-y.wav']],
  ['* (live) [1]/m?x.wav', ['a (live) [1]/mix.wav']],
  ['*/!(*-*).wav', ['a (live) [1]/mix.wav', 'b/mix.wav']],
  ['**/x-*.wav', ['a (live) [1]/x-y.wav']],
  ['b*', ['b/mix.wav']],
] as const)('%s is expanded without a shell', ([pattern, names]) => {
  const folder = newFolder();
  for (const name of ['a (live) [1]/mix', 'a (live) [1]/x-y', 'b/mix'])
    for (const ending of ['.wav', '.lab']) save(join(folder, name + ending), '');
  const paths = [join(folder, pattern)];
  expect(findInputs(paths).inputs.map(({ path }) => relative(folder, path))).toEqual(names);
  expect(findPairs(paths).pairs.map(({ audio }) => relative(folder, audio))).toEqual(names);
});

test("a folder gives a camcorder's files, and tells MPEG-TS from TypeScript", () => {
  const folder = newFolder();
  for (const name of ['a.MTS', 'b.m2ts', 'code.ts']) save(join(folder, name), 'export {};');
  save(join(folder, 'c.ts'), 'G@'.padEnd(188, '\0').repeat(3));
  expect(findInputs([folder]).inputs.map(({ name }) => name)).toEqual(['a.MTS', 'b.m2ts', 'c.ts']);
});
