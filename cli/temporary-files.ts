// Removes temporary files however the process ends, short of being killed outright.
import { rmSync } from 'node:fs';
import { END_SIGNALS, endBySignal } from './signals.ts';

const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) removeNow(path);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with its own handler decides whether it ends; if it does, the exit handler cleans up.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  endBySignal(signal);
}

export function removeOnExit(path: string): void {
  if (paths.size === 0) {
    process.on('exit', removeAll);
    // First in line, to count a program's `once` handler too. The package signal-exit comes last, and would cut that short.
    for (const signal of END_SIGNALS) process.prependListener(signal, onSignal);
  }
  paths.add(path);
}

/** Removes the file if it is still there, and stops watching it. */
export function removeNow(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The fault that brought us here matters more than a file that will not go.
  }
  keep(path);
}

/** Lets the file outlive the process. */
export function keep(path: string): void {
  if (!paths.delete(path) || paths.size > 0) return;
  process.off('exit', removeAll);
  for (const signal of END_SIGNALS) process.off(signal, onSignal);
}
