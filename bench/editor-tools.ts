// What the editor's benchmarks share.
import { execFileSync } from 'node:child_process';
import type { EditorPage } from '../test/editor/editor-page.ts';

/** Each preset's last threshold: its node and its parameter. */
export const THRESHOLDS: Readonly<Record<string, readonly [node: string, parameter: string]>> = {
  transcribe: ['track', 'entryThreshold'],
  'kraft-2015': ['threshold', 'threshold'],
};

export const WATCH_STALLS = `window.stall = 0; new PerformanceObserver((list) => {
  for (const { duration } of list.getEntries()) window.stall = Math.max(window.stall, duration);
}).observe({ type: 'longtask' })`;

export const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();

export function report(what: string, value: number, unit: string, ceiling: number = Infinity): void {
  const verdict = ceiling === Infinity ? '' : ` (ceiling ${ceiling}${value > ceiling ? ', MISSED' : ''})`;
  console.log(`  ${what}: ${value.toFixed(value < 10 ? 1 : 0)} ${unit}${verdict}`);
  if (value > ceiling) process.exitCode = 1;
}

export async function focusThreshold(editor: EditorPage, preset: string): Promise<void> {
  const [node, name] = THRESHOLDS[preset];
  await editor.clickNode(node);
  await editor.field(name).click();
}
