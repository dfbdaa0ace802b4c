// The course of a search: the patch as it was, the batches, and at last the recordings that were held back.
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { runBatch, withName } from '../jobs/batch.ts';
import { type Runner, RunnerError } from '../jobs/job.ts';
import { printable, reportError } from '../messages.ts';
import type { Progress } from '../progress.ts';
import type { Pair } from '../scoring/pairs.ts';
import { percent } from '../scoring/tables.ts';
import type { Settings } from './dimension.ts';
import { bestOf, type Search, type Trial } from './search.ts';
import type { TrialJob } from './try-settings.ts';
import { compare, type Comparison, meanOfSets } from './tuning.ts';

/** What all jobs of a search have in common. */
export type JobTemplate = Omit<TrialJob, 'pair' | 'trials'>;

type Outcomes = readonly (number | string)[];
type OnShare = (share: number) => void;

export function trialJob(
  template: JobTemplate,
  { audio, truth }: Pair,
  trials: readonly Settings[],
): TrialJob & { readonly kind: 'tune' } {
  return { kind: 'tune', ...template, pair: { audio, truth }, trials };
}

/** As `--set` takes them, so that a search which is stopped early has still told what it found. */
function changes(from: Settings, to: Settings): string {
  return Object.entries(to)
    .flatMap(([name, value]) => (value === from[name] ? [] : [`${name}=${value}`]))
    .join(' ');
}

export class Tuner {
  /** Why recordings were left out. */
  readonly failures: string[] = [];
  /** Why trials had no score. */
  readonly skipped: string[] = [];
  private readonly template: JobTemplate;
  private readonly runner: Runner;
  private readonly progress: Progress;
  private readonly said = new Set<string>();

  constructor(template: JobTemplate, runner: Runner, progress: Progress) {
    this.template = template;
    this.runner = runner;
    this.progress = progress;
  }

  async search(
    given: readonly Pair[],
    present: Settings,
    search: Search,
  ): Promise<{ trials: Trial[]; searched: Comparison }> {
    const show = (label: string, done: number): void => this.progress.update(label, done / (search.size + 1));
    const first = await this.tryAll(given, [present], (share) => show('the patch as it is', share));
    const { pairs, rows } = this.dropFailed(given, first);
    if (pairs.length === 0) throw new InputError('The patch ran on none of the recordings to search on.');
    const before = rows.map(([score]) => score);
    const trials: Trial[] = [{ settings: present, score: meanOfSets(pairs, before) }];
    let [after, done] = [before, 1];
    this.progress.say(`As it is: ${percent(trials[0].score)}`);

    for (let batch = search.next(trials); batch.length > 0; batch = search.next(trials)) {
      let best = bestOf(trials);
      const label = `${done - 1}/${search.size} trials, best ${percent(best.score)}`;
      const outcomes = await this.tryAll(pairs, batch, (share) => show(label, done + share * batch.length));
      for (const [at, settings] of batch.entries()) {
        const scores = outcomes.map((row) => row[at]);
        const failed = scores.findIndex((score) => typeof score === 'string');
        if (failed >= 0) {
          this.skipped.push(withName(String(scores[failed]), pairs[failed].audio));
          continue;
        }
        const score = meanOfSets(pairs, scores as number[]);
        trials.push({ settings, score });
        if (score <= best.score) continue;
        this.progress.say(
          printable(`Trial ${trials.length - 1}: ${percent(score)}  ${changes(best.settings, settings)}`),
        );
        [best, after] = [{ settings, score }, scores as number[]];
      }
      done += batch.length;
    }
    return { trials, searched: compare(pairs, before, after) };
  }

  async check(given: readonly Pair[], present: Settings, best: Settings): Promise<Comparison | undefined> {
    const onShare: OnShare = () => this.progress.update('the held-back recordings', 1);
    // Without probes nothing is kept, since these recordings are run only once.
    const { pairs, rows } = this.dropFailed(given, await this.tryAll(given, [present, best], onShare, { probes: [] }));
    const column = (at: number): number[] => rows.map((row) => row[at]);
    return pairs.length > 0 ? compare(pairs, column(0), column(1)) : undefined;
  }

  /** For each pair, the outcome of each trial. */
  private tryAll(
    pairs: readonly Pair[],
    trials: readonly Settings[],
    onShare: OnShare,
    overrides: Partial<JobTemplate> = {},
  ): Promise<Outcomes[]> {
    const items = pairs.map((pair) => ({ job: trialJob({ ...this.template, ...overrides }, pair, trials) }));
    return runBatch(items, { onProgress: (_, share) => onShare(share ?? 0) }, async ({ job }, onProgress) => {
      try {
        const { outcomes, warnings, overflowed } = await this.runner.run(job, { onProgress });
        for (const warning of warnings) this.warnOnce(warning);
        if (overflowed) this.warnOnce('The unchanged stages do not all fit in --memory, so some are computed again.');
        return outcomes;
      } catch (error) {
        if (error instanceof RunnerError) throw error;
        return trials.map(() => messageOf(error));
      }
    });
  }

  private dropFailed(given: readonly Pair[], outcomes: readonly Outcomes[]): { pairs: Pair[]; rows: number[][] } {
    const kept = { pairs: [] as Pair[], rows: [] as number[][] };
    for (const [at, pair] of given.entries()) {
      const fault = outcomes[at].find((outcome) => typeof outcome === 'string');
      if (fault === undefined) {
        kept.pairs.push(pair);
        kept.rows.push(outcomes[at] as number[]);
      } else {
        this.failures.push(withName(fault, pair.audio));
        this.progress.clear();
        reportError(new InputError(withName(fault, pair.audio)));
      }
    }
    return kept;
  }

  private warnOnce(message: string): void {
    if (!this.said.has(message)) this.progress.warn(message);
    this.said.add(message);
  }
}
