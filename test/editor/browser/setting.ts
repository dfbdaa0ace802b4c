import { mkdirSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:http';
import { join } from 'node:path';
import { chromium, type Browser, type BrowserContext, type BrowserContextOptions } from 'playwright-core';
import { expect, type TestContext } from 'vitest';
import { serveEditor, type Served } from '../../../cli/commands/edit/server.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { synthesise } from '../../../library/demo.ts';
import { floatWav } from '../../support/audio-files.ts';
import { scratchFolder } from '../../support/command.ts';
import { needProgram, projectRoot } from '../../support/needs.ts';
import { EditorPage } from '../editor-page.ts';
import { SMALL_PATCH } from '../small-patch.ts';

export const site = join(projectRoot, 'dist/editor');
const folder = scratchFolder();

let browser: Browser | undefined;
const contexts: BrowserContext[] = [];
const servers: Server[] = [];
const editors: EditorPage[] = [];

export function file(name: string, content: string | Uint8Array) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

export function samplesOfScore(score?: string) {
  const { audio } = synthesise(score === undefined ? {} : { score });
  return Float32Array.from([...(audio.open() as Iterable<Float32Array>)].flatMap((chunk) => [...chunk]));
}

export const wavOf = (score?: string) => floatWav([samplesOfScore(score)], 44100);

export const SCORES = { chord: '0.1 0.8 C3 G3 E4', high: '0.1 0.4 E5; 0.6 0.4 G5', low: '0.1 0.8 A2 E3' };

/** Three recordings with truth, and one without. */
export function smallSet() {
  const pieces = join(folder, 'pieces');
  mkdirSync(pieces, { recursive: true });
  for (const [name, score] of Object.entries(SCORES)) {
    const rows = synthesise({ score }).notes.map(({ onset, offset, hz }) => `${onset}\t${offset}\t${hz}\n`);
    writeFileSync(join(pieces, `${name}.wav`), wavOf(score));
    writeFileSync(join(pieces, `${name}.notes.txt`), rows.join(''));
  }
  writeFileSync(join(pieces, 'lonely.wav'), wavOf(SCORES.low));
  return pieces;
}

export function closeLater(server: Server) {
  servers.push(server);
}

export async function newContext(test: TestContext, options: BrowserContextOptions = {}) {
  browser ??= await chromium.launch({ executablePath: needProgram(test, 'chromium') });
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, colorScheme: 'dark', ...options });
  context.setDefaultTimeout(60_000);
  contexts.push(context);
  return context;
}

export async function newTab(context: BrowserContext, url: string) {
  const editor = new EditorPage(await context.newPage());
  editors.push(editor);
  return editor.open(url);
}

export async function openEditor(test: TestContext, served: Partial<Served>, options?: BrowserContextOptions) {
  const context = await newContext(test, options);
  const { url, server } = await serveEditor({ site, ...served }, 0);
  closeLater(server);
  const editor = await newTab(context, url);
  return { editor, page: editor.page, keyboard: editor.page.keyboard, url, context };
}

export async function openSmall(test: TestContext, served: Partial<Served> = {}, options?: BrowserContextOptions) {
  const patchFile = file('small.json', stringifyPatch(SMALL_PATCH));
  return { ...(await openEditor(test, { patchFile, ...served }, options)), patchFile };
}

/** Every test also checks that its pages met no error, and asked for nothing beyond their own origin. */
export async function closePages() {
  const errors = editors.flatMap((editor) => editor.errors);
  const foreign = editors.splice(0).flatMap(({ requests }) => {
    const { origin } = new URL(requests[0]);
    return requests.filter((url) => !url.startsWith('data:') && new URL(url).origin !== origin);
  });
  for (const context of contexts.splice(0)) await context.close();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
  expect({ errors, foreign }).toEqual({ errors: [], foreign: [] });
}

export async function closeBrowser() {
  await browser?.close();
}
