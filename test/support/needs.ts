import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestContext } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const sharedData = (...parts: string[]) => join(projectRoot, '..', 'shared', 'data', ...parts);

/** Skips the test with a reason where something is missing, except in CI or in a benchmark, where it fails. */
export function need(context: TestContext | undefined, present: boolean, what: string) {
  if (present) return;
  if (!context) throw new Error(`This needs ${what}`);
  if (process.env.CI) throw new Error(`CI must provide ${what}`);
  console.warn(`Skipped "${context.task.name}": it needs ${what}`);
  context.skip(`needs ${what}`);
}

export function needSharedData(context: TestContext) {
  need(context, existsSync(sharedData()), 'the recordings in ../shared/data');
}

/** Returns the full path of a program on PATH. */
export function needProgram(context: TestContext | undefined, name: string) {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
  need(context, found !== undefined, `${name} on PATH`);
  return found!;
}
