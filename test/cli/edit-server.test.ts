import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request, type Server } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveEditor } from '../../cli/commands/edit/server.ts';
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
  [['mine.patch'], { patch: { name: 'mine.patch' } }],
])('pitchpatch edit %j serves the built editor with those files', async (words, session) => {
  writeFileSync(join(site, 'take 1.wav'), floatWav([new Float32Array(100)], 8000));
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
