import { statSync } from 'node:fs';
import { inputName } from '../audio-file.ts';
import { audioOf, type Job } from './job.ts';

export interface BatchOptions {
  /** Otherwise the largest files start first, so that no thread is left with a long one at the end. */
  readonly inOrder?: boolean;
  /** The share of all the work that is done, or undefined if that is unknown. */
  readonly onProgress: (label: string, share: number | undefined) => void;
}

/** A file's size stands for its length, which is known only once it is open. */
function weightOf(job: Job): number {
  try {
    return 1 + statSync(audioOf(job)).size;
  } catch {
    return 1;
  }
}

/** Calls `work` for all items at once, for a runner to queue, and adds up their progress. Results keep the items' order. */
export async function runBatch<Item extends { readonly job: Job }, Result>(
  items: readonly Item[],
  { inOrder, onProgress }: BatchOptions,
  work: (item: Item, onProgress: (share: number | undefined) => void) => Promise<Result>,
): Promise<Result[]> {
  const weights = items.map(({ job }) => weightOf(job));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const results = new Array<Result>(items.length);
  let [weightDone, itemsDone] = [0, 0];

  async function start(at: number): Promise<void> {
    const name = inputName(audioOf(items[at].job));
    let reached = 0;
    function advance(share: number | undefined): void {
      weightDone += ((share ?? reached) - reached) * weights[at];
      reached = share ?? reached;
      if (items.length === 1) onProgress(name, share);
      else onProgress(`${itemsDone}/${items.length} done  ${name}`, weightDone / total);
    }
    results[at] = await work(items[at], advance);
    itemsDone++;
    advance(1);
  }

  await Promise.all([...items.keys()].sort((a, b) => (inOrder ? 0 : weights[b] - weights[a])).map(start));
  return results;
}

/** What ends a command in which some of the work failed. */
export function failureList(messages: readonly string[], total: number, noun: string): string {
  const lines = messages.map((message) => `  ${message.replaceAll('\n', '\n    ')}`);
  return [`${messages.length} of ${total} ${noun} failed:`, ...lines].join('\n');
}

export function withName(message: string, input: string): string {
  return message.includes(inputName(input)) ? message : `${inputName(input)}: ${message}`;
}
