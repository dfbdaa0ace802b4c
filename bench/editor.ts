// How soon the editor redraws after an edit, and what a long recording costs. Build first. Needs Linux and chromium.
//   npx tsx bench/editor.ts [--recording FILE]
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium, type Browser } from 'playwright-core';
import { openAudio } from '../cli/audio-file.ts';
import { serveEditor } from '../cli/commands/edit/server.ts';
import { findSite } from '../cli/commands/edit/site.ts';
import { synthesise } from '../library/demo.ts';
import { EditorPage } from '../test/editor/editor-page.ts';
import { executablePath, focusThreshold, report, THRESHOLDS, WATCH_STALLS } from './editor-tools.ts';

const CEILINGS = { redrawMilliseconds: 100, megabytes: 1000, stallMilliseconds: 200 };
const EDITS = 15;
/** From a key going down until the frame that shows the new result has been painted. */
const TIME_NEXT_KEY = `void (window.redraw = new Promise((resolve) => addEventListener('keydown', async ({ timeStamp }) => {
  const { result } = editorInternals.getState().current;
  do await new Promise(requestAnimationFrame);
  while (editorInternals.getState().running || editorInternals.getState().current.result === result);
  setTimeout(() => resolve(performance.now() - timeStamp));
}, { once: true, capture: true })))`;
const { values } = parseArgs({ options: { recording: { type: 'string' } } });
const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-bench-'));
const music = values.recording ? await openAudio(values.recording) : synthesise({ noise: 0.002 }).audio;
const chunks: Float32Array[] = [];
for await (const chunk of music.open()) chunks.push(chunk);

/** The music, repeated or cut to a length, as a 16-bit WAV file. */
function wavFile(seconds: number): string {
  const samples = Int16Array.from(
    chunks.flatMap((chunk) => [...chunk]),
    (sample) => 32767 * sample,
  );
  const data = Buffer.alloc(2 * seconds * music.sampleRate, new Uint8Array(samples.buffer));
  const header = Buffer.from('RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0........\x02\0\x10\0data....', 'latin1');
  const fields = { 4: 36 + data.length, 24: music.sampleRate, 28: 2 * music.sampleRate, 40: data.length };
  for (const [offset, value] of Object.entries(fields)) header.writeUInt32LE(value, Number(offset));
  const path = join(folder, `${seconds}.wav`);
  writeFileSync(path, Buffer.concat([header, data]));
  return path;
}

/** All of the browser's processes together, with shared pages counted once. */
async function megabytesOf(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const kilobytes = processInfo.map(
    ({ id }) => /^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1],
  );
  return kilobytes.reduce((sum, each) => sum + (1024 * Number(each)) / 1e6, 0);
}

/** Steps the field that has the focus, and gives the times to each redraw in rising order. */
async function timeSteps(editor: EditorPage): Promise<number[]> {
  const times: number[] = [];
  // Each value is new, so no result comes whole from the cache.
  for (let edit = 0; edit < EDITS; edit++) {
    await editor.page.evaluate(TIME_NEXT_KEY);
    await editor.page.keyboard.press('ArrowUp');
    times.push(await editor.page.evaluate<number>('redraw'));
  }
  return times.sort((a, b) => a - b);
}

async function timeEdits(editor: EditorPage, preset: string, audio: string): Promise<void> {
  await editor.drop(audio);
  await editor.until('state.recording.file && !state.running');
  if ((await editor.patch()).controls?.sensitivity) {
    await editor.field('sensitivity').click();
    report('30 s: the control sensitivity, median', (await timeSteps(editor))[EDITS >> 1], 'ms');
  }
  await focusThreshold(editor, preset);
  const times = await timeSteps(editor);
  report('30 s: the last threshold, from key to redraw, median', times[EDITS >> 1], 'ms', CEILINGS.redrawMilliseconds);
  report('30 s: the slowest of these', times[EDITS - 1], 'ms');
}

async function useLongRecording(browser: Browser, editor: EditorPage, preset: string, audio: string): Promise<void> {
  const { page } = editor;
  let peak = 0;
  const secondsUntil = async (condition: string): Promise<number> => {
    const start = performance.now();
    while (!(await editor.read<boolean>(`Boolean(${condition})`))) {
      peak = Math.max(peak, await megabytesOf(browser));
      await page.waitForTimeout(200);
    }
    return (performance.now() - start) / 1000;
  };
  await page.evaluate(WATCH_STALLS);
  await editor.drop(audio);
  const hasNotes = 'state.running ? state.running.early.length : state.current.result';
  const first = await secondsUntil(`state.recording.duration > 500 && (${hasNotes})`);
  report('10 min: first notes on screen', first, 's');
  report('10 min: all notes', first + (await secondsUntil('!state.running')), 's');

  await focusThreshold(editor, preset);
  await page.keyboard.press('ArrowDown');
  const visible = await secondsUntil(hasNotes);
  report('10 min: the visible notes after an edit', visible, 's');
  report('10 min: all notes after that edit', visible + (await secondsUntil('!state.running')), 's');
  await editor.clickWire(await editor.read<string>('scene.wires.find(({ output }) => output.type === "spectrum").to'));
  await page.locator('.plot').waitFor();
  await page.keyboard.press('0');
  await page.keyboard.press('Space');
  await secondsUntil('state.playhead > 3');
  report('10 min: longest stall of the page', await page.evaluate<number>('stall'), 'ms', CEILINGS.stallMilliseconds);
  report('10 min: peak memory of the whole browser', peak, 'MB', CEILINGS.megabytes);
}

try {
  const [short, long] = [wavFile(30), wavFile(600)];
  for (const preset of Object.keys(THRESHOLDS)) {
    console.log(preset);
    const { url, server } = await serveEditor({ site: findSite(), preset }, 0);
    const browser = await chromium.launch({ executablePath });
    try {
      const editor = await new EditorPage(await browser.newPage({ viewport: { width: 1366, height: 768 } })).open(url);
      report('the demo: memory of the whole browser', await megabytesOf(browser), 'MB');
      await timeEdits(editor, preset, short);
      await useLongRecording(browser, editor, preset, long);
    } finally {
      await browser.close();
      server.close();
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
