import { InputError, messageOf } from '../graph-runtime/errors.ts';
import { UsageError } from '../library/usage-error.ts';

export const EXIT = { done: 0, failed: 1, wrongUsage: 2 } as const;

/** Keeps control characters in a user's text, such as a file name, from acting on the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${printable(message)}\n`);
}

/** Prints an error and sets the exit status. The stack trace shows only if PITCHPATCH_DEBUG is set. */
export function reportError(error: unknown): void {
  process.stderr.write(`error: ${printable(messageOf(error))}\n`);
  if (process.env.PITCHPATCH_DEBUG) console.error(error);
  else if (!(error instanceof InputError)) process.stderr.write('Set PITCHPATCH_DEBUG=1 to see where this arose.\n');
  process.exitCode = error instanceof UsageError ? EXIT.wrongUsage : EXIT.failed;
}
