// The frame rate while one note of 10,000 is dragged. Build first. Needs chromium on PATH.
//   npx tsx bench/roll.ts
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { serveEditor } from '../cli/commands/edit/server.ts';
import { findSite } from '../cli/commands/edit/site.ts';
import { stringifyCorrections } from '../formats/corrections.ts';
import { midiToHz } from '../music/pitch-scale.ts';
import { EditorPage } from '../test/editor/editor-page.ts';
import { executablePath } from './editor-tools.ts';

const NOTES = 10_000;
const FLOOR = 50;
const MOVES = 240;
const COUNT_FRAMES = `window.frameTimes = []; (function count(time) { frameTimes.push(time); requestAnimationFrame(count); })(performance.now())`;

const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-bench-'));
const { url, server } = await serveEditor({ site: findSite() }, 0);
const browser = await chromium.launch({ executablePath });
try {
  const editor = await new EditorPage(await browser.newPage({ viewport: { width: 1366, height: 768 } })).open(url);
  const { page } = editor;
  // All of them lie within the demo, so that all are on the screen at once.
  const seconds = await editor.read<number>('state.recording.duration');
  const step = (80 * seconds) / NOTES;
  const added = Array.from({ length: NOTES }, (_, at) => {
    const [onset, midi] = [step * Math.floor(at / 80), 24 + (at % 80)];
    return { onset, offset: onset + 0.9 * step, midi, hz: midiToHz(midi), velocity: 80, confidence: 1 };
  });
  const path = join(folder, 'many.corrections.json');
  writeFileSync(path, stringifyCorrections({ recording: { name: 'Demo', seconds }, removed: [], added }));
  await page.keyboard.press('q');
  await editor.drop(path);
  await editor.until(`state.corrections.added.length === ${NOTES} && state.eagerNotes && state.storing === 0`);

  const [x, y] = await editor.rollAt(60.45 * step, 60);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busySeconds = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')?.value ?? NaN;
  const before = await busySeconds();
  await page.evaluate(COUNT_FRAMES);
  for (let move = 1; move <= MOVES; move++)
    await page.mouse.move(x + 200 * Math.sin(move / 20), y + 80 * Math.sin(move / 31));
  const times = await page.evaluate<number[]>('frameTimes');
  const dragged = await busySeconds();
  await page.mouse.up();
  await editor.until('state.workUndoLabel === "Move 1 note" && state.storing === 0');

  const rate = (1000 * (times.length - 1)) / (times[times.length - 1] - times[0]);
  console.log(`While dragging: ${rate.toFixed(1)} frames a second (floor ${FLOOR}${rate < FLOOR ? ', MISSED' : ''})`);
  console.log(`The page's CPU time for each move: ${((1000 * (dragged - before)) / MOVES).toFixed(1)} ms`);
  console.log(
    `And for letting go, which draws and stores all notes: ${(1000 * ((await busySeconds()) - dragged)).toFixed(0)} ms`,
  );
  if (rate < FLOOR) process.exitCode = 1;
} finally {
  await browser.close();
  server.close();
  rmSync(folder, { recursive: true });
}
