import { InputError, messageOf, PatchError } from '../errors.ts';
import type { Step } from '../plan/plan.ts';

/** Names the node in an error that its body threw, unless the error already says where it comes from. */
export function nodeFailure({ id, definition }: Step, error: unknown): Error {
  if (error instanceof PatchError) return error;
  const verb = error instanceof InputError ? '' : ' failed';
  const message = `Node "${id}" (${definition.type})${verb}: ${messageOf(error)}`;
  return new PatchError([{ message, node: id }], { cause: error });
}

/** Reads one output from what a body returned. */
export function outputOf(results: Readonly<Record<string, unknown>> | undefined, name: string): unknown {
  const data = results?.[name];
  if (data === undefined) throw new Error(`it must return an object with "${name}", its output.`);
  return data;
}
