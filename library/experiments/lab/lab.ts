// Puts questions about patches to a set of recordings. Those asked at the same time travel together.
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { addLevels, type Levels } from '../../scales/levels.ts';
import type { Pair } from '../pairing.ts';
import type { TrialHost } from '../trial-host.ts';
import { meanOfSets } from '../tuning.ts';
import type { Answer, Inquiry, Question } from './workbench.ts';

/** Where the questions are answered, and who hears how it goes. */
export interface LabHost extends Omit<TrialHost, 'tryAll'> {
  /** Gives the answers on each pair. */
  askAll(pairs: readonly Pair[], inquiry: Inquiry, signal?: AbortSignal): Promise<(readonly Answer[])[]>;
}

/** A patch could not run on a recording. A search goes on without that patch. */
export class TrialError extends InputError {
  override name = 'TrialError';
}

interface Waiting {
  readonly question: Question;
  resolve(answers: readonly Answer[]): void;
  reject(error: unknown): void;
}

export class Lab {
  readonly pairs: readonly Pair[];
  readonly #host: LabHost;
  readonly #terms: Omit<Inquiry, 'questions'>;
  readonly #signal?: AbortSignal;
  readonly #waiting: Waiting[] = [];

  constructor(host: LabHost, pairs: readonly Pair[], terms: Omit<Inquiry, 'questions'>, signal?: AbortSignal) {
    this.pairs = pairs;
    this.#host = host;
    this.#terms = terms;
    this.#signal = signal;
  }

  /** The same recordings, less those on which the base patch fails. The host is told of these. */
  async withoutFailures(): Promise<Lab> {
    const questions = [{ patch: this.#terms.patch }];
    const rows = await this.#host.askAll(this.pairs, { ...this.#terms, questions }, this.#signal);
    for (const [answer] of rows) if (typeof answer === 'string') this.#host.fail(answer);
    const pairs = this.pairs.filter((_, at) => typeof rows[at][0] !== 'string');
    if (pairs.length === 0) throw new InputError('There is no recording left to work on.');
    return new Lab(this.#host, pairs, this.#terms, this.#signal);
  }

  /** One for each pair. */
  scores(patch: Patch): Promise<number[]> {
    return this.#ask({ patch }) as Promise<number[]>;
  }

  async score(patch: Patch): Promise<number> {
    return meanOfSets(this.pairs, await this.scores(patch));
  }

  /** One for each address, over all recordings. */
  async levels(patch: Patch, addresses: readonly string[]): Promise<Levels[]> {
    const rows = (await this.#ask({ patch, measure: addresses })) as Levels[][];
    return addresses.map((_, at) => addLevels(rows.map((row) => row[at])));
  }

  /** As a multiple of real time, on the first recording. */
  async speed(patch: Patch): Promise<number> {
    return (await this.#ask({ patch, time: true }))[0] as number;
  }

  #ask(question: Question): Promise<readonly Answer[]> {
    return new Promise((resolve, reject) => {
      // A timer fires only once all who were woken by the last answers have asked again.
      if (this.#waiting.push({ question, resolve, reject }) === 1) setTimeout(() => void this.#send(), 0);
    });
  }

  async #send(): Promise<void> {
    const batch = this.#waiting.splice(0);
    try {
      this.#signal?.throwIfAborted();
      const questions = batch.map(({ question }) => question);
      const rows = await this.#host.askAll(this.pairs, { ...this.#terms, questions }, this.#signal);
      for (const [at, waiting] of batch.entries()) {
        const answers = rows.map((row) => row[at]);
        const fault = answers.find((answer) => typeof answer === 'string');
        if (fault === undefined) waiting.resolve(answers);
        else waiting.reject(new TrialError(fault));
      }
    } catch (error) {
      for (const waiting of batch) waiting.reject(error);
    }
  }
}

/** For `catch`: gives `undefined` if only the patch is at fault. */
export function skipFailed(error: unknown): undefined {
  if (error instanceof TrialError) return undefined;
  throw error;
}
