import type { Patcher } from './patcher.ts';

let current: Patcher | undefined;

export function setCurrentCanvas(patcher: Patcher): void {
  current = patcher;
}

/** The page has one canvas, and commands act on it. */
export function currentCanvas(): Patcher {
  if (!current) throw new Error('The canvas is not on the page yet.');
  return current;
}
