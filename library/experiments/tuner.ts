// The course of a search: the patch as it was, the batches, and at last the recordings that were held back.
import { InputError } from '../../graph-runtime/errors.ts';
import { percent } from '../wording.ts';
import type { Pair } from './pairing.ts';
import type { Settings } from './search/dimension.ts';
import { bestOf, type Search, type Trial } from './search/search.ts';
import { dropFailed, type TrialHost } from './trial-host.ts';
import type { TrialBatch } from './trials.ts';
import { compare, type Comparison, meanOfSets } from './tuning.ts';

/** As `--set` takes them, so that a search which is stopped early has still told what it found. */
function changes(from: Settings, to: Settings): string {
  return Object.entries(to)
    .flatMap(([name, value]) => (value === from[name] ? [] : [`${name}=${value}`]))
    .join(' ');
}

export class Tuner {
  /** Why trials had no score. */
  readonly skipped: string[] = [];
  private readonly template: Omit<TrialBatch, 'trials'>;
  private readonly host: TrialHost;

  constructor(template: Omit<TrialBatch, 'trials'>, host: TrialHost) {
    this.template = template;
    this.host = host;
  }

  async search(
    given: readonly Pair[],
    present: Settings,
    search: Search,
  ): Promise<{ trials: Trial[]; searched: Comparison }> {
    const show = (label: string, done: number): void => this.host.progress(label, done / (search.size + 1));
    const first = await this.host.tryAll(given, { ...this.template, trials: [present] }, (share) =>
      show('the patch as it is', share),
    );
    const { pairs, rows } = dropFailed(this.host, given, first);
    if (pairs.length === 0) throw new InputError('The patch ran on none of the recordings to search on.');
    const before = rows.map(([score]) => score);
    const trials: Trial[] = [{ settings: present, score: meanOfSets(pairs, before) }];
    let [after, done] = [before, 1];
    this.host.say(`As it is: ${percent(trials[0].score)}`);

    for (let batch = search.next(trials); batch.length > 0; batch = search.next(trials)) {
      let best = bestOf(trials);
      const label = `${done - 1}/${search.size} trials, best ${percent(best.score)}`;
      const outcomes = await this.host.tryAll(pairs, { ...this.template, trials: batch }, (share) =>
        show(label, done + share * batch.length),
      );
      for (const [at, settings] of batch.entries()) {
        const scores = outcomes.map((row) => row[at]);
        const failed = scores.findIndex((score) => typeof score === 'string');
        if (failed >= 0) {
          this.skipped.push(String(scores[failed]));
          continue;
        }
        const score = meanOfSets(pairs, scores as number[]);
        trials.push({ settings, score });
        if (score <= best.score) continue;
        this.host.say(`Trial ${trials.length - 1}: ${percent(score)}  ${changes(best.settings, settings)}`);
        [best, after] = [{ settings, score }, scores as number[]];
      }
      done += batch.length;
    }
    return { trials, searched: compare(pairs, before, after) };
  }

  async check(
    given: readonly Pair[],
    present: Settings,
    best: Settings,
    seed?: number,
  ): Promise<Comparison | undefined> {
    const onShare = (): void => this.host.progress('the held-back recordings', 1);
    // Without probes nothing is kept, since these recordings are run only once.
    const batch = { ...this.template, probes: [], trials: [present, best] };
    const { pairs, rows } = dropFailed(this.host, given, await this.host.tryAll(given, batch, onShare));
    const column = (at: number): number[] => rows.map((row) => row[at]);
    return pairs.length > 0 ? compare(pairs, column(0), column(1), seed) : undefined;
  }
}
