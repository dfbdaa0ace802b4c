// How soon all scores of a data set follow an edit in the editor. Build first. Needs Linux and chromium.
//   npx tsx bench/editor-data-set.ts FOLDER…
import { resolve } from 'node:path';
import { chromium, type Browser } from 'playwright-core';
import { serveEditor } from '../cli/commands/edit/server.ts';
import { findSite } from '../cli/commands/edit/site.ts';
import { EditorPage } from '../test/editor/editor-page.ts';
import { executablePath, focusThreshold, report, THRESHOLDS, WATCH_STALLS } from './editor-tools.ts';
import { median } from './speed/task.ts';

const CEILINGS = { allScoresMilliseconds: 2000, stallMilliseconds: 100 };
const EDITS = 5;
const PATIENCE = { timeout: 1_800_000 };

/** From a key going down until the list has been busy, and is so no longer. */
const TIME_NEXT_KEY = `void (window.scored = new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
  const list = document.querySelector('.recording-list');
  const observer = new MutationObserver(() => {
    if (list.ariaBusy === 'true') return;
    observer.disconnect();
    resolve(performance.now() - timeStamp);
  });
  observer.observe(list, { attributeFilter: ['aria-busy'] });
}, { once: true, capture: true })))`;

/** Of all the browser's processes. Unlike the clock, other programs do not stretch it. */
async function processorMilliseconds(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0);
}

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** Microseconds of its thread's processor time. */
  readonly tdur?: number;
  readonly args: { readonly name?: string };
}

function longestTaskIn(trace: Buffer): number {
  const { traceEvents } = JSON.parse(trace.toString()) as { traceEvents: TraceEvent[] };
  const pages = traceEvents.filter(({ args }) => args.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`);
  const tasks = traceEvents.filter(({ pid, tid }) => pages.includes(`${pid} ${tid}`));
  return tasks.reduce((longest, { tdur = 0 }) => Math.max(longest, tdur / 1000), 0);
}

// Chromium takes no relative path in a drop.
const folders = process.argv.slice(2).map((folder) => resolve(folder));
if (folders.length === 0) throw new Error('Name the folders of recordings.');
for (const preset of Object.keys(THRESHOLDS)) {
  const { url, server } = await serveEditor({ site: findSite(), preset }, 0);
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const editor = await new EditorPage(page).open(url);
    await page.evaluate(WATCH_STALLS);
    await browser.startTracing(page, { categories: ['toplevel'] });
    const started = performance.now();
    await editor.drop(...folders);
    await page.locator('.recording-list[aria-busy=false]').waitFor(PATIENCE);
    console.log(`${preset}, ${await editor.read<number>('state.dataSet.tracks.length')} recordings`);
    report('from the drop to all scores', (performance.now() - started) / 1000, 's');
    await focusThreshold(editor, preset);
    const [times, costs]: number[][] = [[], []];
    // Each value is new, so no score is remembered.
    for (let edit = 0; edit < EDITS; edit++) {
      await page.evaluate(TIME_NEXT_KEY);
      const before = await processorMilliseconds(browser);
      await page.keyboard.press('ArrowUp');
      times.push(await page.evaluate<number>('scored'));
      costs.push((await processorMilliseconds(browser)) - before);
    }
    report('the last threshold, from key to all scores, median', median(times), 'ms');
    report('the slowest of these', Math.max(...times), 'ms', CEILINGS.allScoresMilliseconds);
    report('processor time of the whole browser for one, median', median(costs), 'ms');
    report(
      'longest stall of the page, from the drop on',
      await page.evaluate<number>('stall'),
      'ms',
      CEILINGS.stallMilliseconds,
    );
    report('processor time of the page’s longest task', longestTaskIn(await browser.stopTracing()), 'ms');
  } finally {
    await browser.close();
    server.close();
  }
}
