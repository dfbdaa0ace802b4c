import { constants } from 'node:os';

/** Those that ask a program to end. Windows sends SIGHUP when its console closes. */
export const END_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Ends the process as the signal would have, once its handlers are gone. */
export function endBySignal(signal: NodeJS.Signals): void {
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows cannot raise SIGHUP. This is the status that a shell would report.
    process.exit(128 + constants.signals[signal]);
  }
}
