// The course of `explore`. Each round tries every move on a little music, the better ones on more, and keeps the best
// if it gains: successive halving (Jamieson and Talwalkar 2016) inside a greedy search.
import { seededRandom } from '../../../dsp/random.ts';
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { describeChanges } from '../../changes.ts';
import { stagesBehind } from '../../scales/stages.ts';
import { counted, percent } from '../../wording.ts';
import { holdBack } from '../hold-back.ts';
import { Fitter, isFitted } from '../lab/fitter.ts';
import { Lab, type LabHost, skipFailed } from '../lab/lab.ts';
import { SCORES } from '../objectives.ts';
import type { Pair } from '../pairing.ts';
import { dropFailed } from '../trial-host.ts';
import { trialOf } from '../trials.ts';
import { compare, type Comparison } from '../tuning.ts';
import {
  EXPLORATION_DEFAULTS,
  type Contribution,
  type Exploration,
  type ExplorationOptions,
  type Hybrid,
} from './exploration.ts';
import { type Move, movesOf, planAtForeignRate } from './moves.ts';
import { type Stock, stockOf } from './stock.ts';

/** For each heat: the seconds of each recording, the most recordings, and the moves that are tried side by side. */
const HEATS = {
  first: { seconds: 4, recordings: 6, together: 6 },
  second: { seconds: 10, recordings: 16, together: 3 },
  final: { seconds: 30, recordings: 48, together: 1 },
};
type Heat = (typeof HEATS)[keyof typeof HEATS];

const QUALIFIERS = { second: 24, final: 4 };
/** What a change must gain to be kept. Taking a stage out also saves time, so it need gain less. */
const LEAST_GAIN = 0.003;
const LEAST_BYPASS_GAIN = 0.001;
/** A move is tried again in later rounds only if it did at least this well: an early one is costly. */
const RETRY_GAIN = { late: -0.03, early: 0.005 };
const TIMED_HYBRIDS = 8;

interface Entrant {
  readonly move: Move;
  readonly patch: Patch;
  readonly score: number;
}

const isKeepable = ({ move }: Entrant): boolean => !move.onlyMeasured;
const byScore = (a: { score: number }, b: { score: number }): number => b.score - a.score;

class Explorer {
  readonly #nodeSet: NodeSet;
  readonly #host: LabHost;
  readonly #options: ExplorationOptions & Required<Pick<ExplorationOptions, 'score' | 'rounds' | 'seed'>>;
  readonly #stock: Stock;
  readonly #position: number;
  /** The gain of each move in its latest first heat, by its words. */
  readonly #gains = new Map<string, number>();
  #pairs: readonly Pair[];
  #round = 0;
  start: Hybrid;
  best: Hybrid;
  /** The best as it is handed over, with its typical values set. Absent until something has gained. */
  #fitted?: Hybrid;
  /** The leader of the heat under way, with its score estimated from its gain there. Only the first round has one. */
  #leader?: Hybrid;
  readonly #hybrids: Hybrid[] = [];
  contributions: Contribution[] = [];
  trials = 0;
  failed = 0;

  constructor(patch: Patch, nodeSet: NodeSet, host: LabHost, pairs: readonly Pair[], options: ExplorationOptions) {
    const { score = 'frame-f', rounds = EXPLORATION_DEFAULTS.rounds, seed = EXPLORATION_DEFAULTS.seed } = options;
    this.#options = { ...options, score, rounds, seed };
    this.#nodeSet = nodeSet;
    this.#host = host;
    this.#stock = stockOf(nodeSet, options.learned ?? false);
    const random = seededRandom(seed);
    this.#position = 0.25 + random() / 2;
    this.#pairs = setBySet(pairs, random);
    this.start = this.best = { patch, changes: [], score: 0 };
  }

  async search(): Promise<void> {
    const { patch } = this.start;
    this.#host.progress('the patch as it is', 0);
    this.#pairs = (await this.#lab(this.#pairs, HEATS.first.seconds).withoutFailures()).pairs;
    this.start = this.best = { ...this.start, score: await this.#fitter(HEATS.final).lab.score(patch) };
    this.#host.say(`As it is: ${percent(this.start.score)}`);
    // Otherwise every move would be credited with what calibration alone gains.
    const { patch: opened } = await this.#fitter(HEATS.second).open(patch);
    const calibrated = await this.#polish(opened);
    const score = calibrated === patch ? 0 : await this.#fitter(HEATS.final).lab.score(calibrated);
    if (score > this.best.score + LEAST_GAIN) await this.#keep({ patch: calibrated, changes: ['Calibrate'], score });
    while (this.#round < this.#options.rounds && (await this.#playRound())) this.#round++;
  }

  async finish(unseen: readonly Pair[]): Promise<Pick<Exploration, 'searched' | 'heldBack' | 'hybrids'>> {
    this.#host.progress('the speeds, and the whole recordings', 1);
    const stopwatch = this.#lab(this.#pairs.slice(0, 1), HEATS.second.seconds);
    // Timed twice in turn, so that a slow spell of the machine does not fall on one patch alone.
    const timed = async (hybrid: Hybrid): Promise<Hybrid> => ({
      ...hybrid,
      speed: Math.max(await stopwatch.speed(hybrid.patch), await stopwatch.speed(hybrid.patch)),
    });
    const others = this.#hybrids
      .filter((hybrid) => hybrid !== this.#fitted)
      .sort(byScore)
      .slice(0, TIMED_HYBRIDS - 1);
    const hasGained = this.best !== this.start;
    const [start, best, ...rest] = await Promise.all([this.start, this.#fitted ?? this.start, ...others].map(timed));
    [this.start, this.best] = [start, hasGained ? best : start];
    const hybrids = [...(hasGained ? [best] : []), ...rest].sort(byScore);
    return { hybrids, searched: await this.#check(this.#pairs), heldBack: await this.#check(unseen) };
  }

  /** Settles on the best so far, and gives the hybrids. It runs nothing, so that a stop takes no time. */
  stop(): Hybrid[] {
    // A leader has been heard on little music, so it stands only where no change has passed a final.
    if (this.#leader) this.#hybrids.push(this.#leader);
    this.best = this.#leader ?? this.#fitted ?? this.start;
    return this.#hybrids.toSorted(byScore);
  }

  /** False if nothing gained. */
  async #playRound(): Promise<boolean> {
    const entrants = this.#entrants();
    this.trials += entrants.length;
    const first = await this.#firstHeat(entrants);
    const isMeasured = ({ move }: Entrant): boolean => this.#round === 0 && move.bypasses !== undefined;
    const qualified = distinctScores(first.filter(isKeepable)).slice(0, QUALIFIERS.second);
    const { entrants: second, par } = await this.#secondHeat([...new Set([...qualified, ...first.filter(isMeasured)])]);
    if (this.#round === 0) this.#noteContributions(second, par);

    const isGain = ({ move, score }: Entrant, over: number): boolean =>
      score >= over + (move.bypasses ? LEAST_BYPASS_GAIN : LEAST_GAIN);
    const finalists = distinctScores(second.filter((entrant) => isKeepable(entrant) && isGain(entrant, par))).slice(
      0,
      QUALIFIERS.final,
    );
    const finals = await this.#run(finalists, HEATS.final, [0.8, 1], async ({ patch }) => {
      const polished = await this.#polish(patch);
      return { patch: polished, score: await this.#fitter(HEATS.final).lab.score(polished) };
    });
    const hybrids = finals.map((entrant) => this.#hybridOf(entrant));
    const winner = finals.findIndex((entrant) => isGain(entrant, this.best.score));
    if (winner >= 0) await this.#keep(hybrids[winner], hybrids.toSpliced(winner, 1));
    else this.#hybrids.push(...hybrids);
    this.#leader = undefined;
    return winner >= 0;
  }

  async #keep(hybrid: Hybrid, beaten: readonly Hybrid[] = []): Promise<void> {
    this.#fitted = await this.#withTypical(hybrid, HEATS.second);
    this.best = hybrid;
    this.#hybrids.push(...beaten, this.#fitted);
    this.#host.say(`${percent(hybrid.score)}  ${hybrid.changes.at(-1)}`);
  }

  async #withTypical(hybrid: Hybrid, heat: Heat): Promise<Hybrid> {
    return { ...hybrid, patch: await this.#fitter(heat).setTypical(hybrid.patch) };
  }

  #hybridOf({ move, patch, score }: Entrant): Hybrid {
    return { patch, score, changes: [...this.best.changes, move.words] };
  }

  /** The moves that pass the check and give a result of their own. */
  #entrants(): Entrant[] {
    const objective = SCORES[this.#options.score];
    const { plan, wanted } = trialOf(planAtForeignRate(this.best.patch, this.#nodeSet), objective);
    const seen = new Set([wanted.map(({ key }) => key).join()]);
    return movesOf(this.best.patch, this.#nodeSet, plan, wanted, this.#stock).flatMap((move) => {
      const gain = this.#gains.get(move.words);
      const isWorthTrying =
        gain === undefined
          ? this.#round === 0 || move.late || move.bypasses !== undefined
          : gain > RETRY_GAIN[move.late ? 'late' : 'early'];
      if (!isWorthTrying || (move.onlyMeasured && this.#round > 0)) return [];
      const patch = move.apply();
      const changed = planAtForeignRate(patch, this.#nodeSet);
      if (changed.problems.length > plan.problems.length || changed.blocked.length > plan.blocked.length) return [];
      const key = trialOf(changed, objective)
        .wanted.map((tap) => tap.key)
        .join();
      return seen.size < seen.add(key).size || move.bypasses ? [{ move, patch, score: 0 }] : [];
    });
  }

  /** Each move's thresholds follow their inputs, and its decision is tried at a few values. */
  async #firstHeat(entrants: readonly Entrant[]): Promise<Entrant[]> {
    const fitter = this.#fitter(HEATS.first);
    const calibrated = async (given: Patch): Promise<Omit<Entrant, 'move'>> => {
      const { patch, survey } = await fitter.open(given, isFitted, earlier);
      const name = fitter.scalesOf(patch).findLast(({ decides }) => decides)?.name ?? '';
      const levels = survey.get(name);
      return levels?.filled
        ? fitter.sweep(patch, name, levels, false)
        : { patch, score: await fitter.lab.score(patch) };
    };
    const earlier = await fitter.survey(this.best.patch, fitter.scalesOf(this.best.patch));
    const { score: par } = await calibrated(this.best.patch);
    const results = await this.#run(entrants, HEATS.first, [0, 0.6], ({ patch }) => calibrated(patch), par);
    for (const { move } of entrants) this.#gains.set(move.words, -1);
    for (const { move, score } of results) this.#gains.set(move.words, score - par);
    return results;
  }

  async #secondHeat(entrants: readonly Entrant[]): Promise<{ entrants: Entrant[]; par: number }> {
    const fitter = this.#fitter(HEATS.second);
    const refined = async (patch: Patch): Promise<Omit<Entrant, 'move'>> => {
      const deciding = fitter.scalesOf(patch).filter(({ decides }) => decides);
      await fitter.survey(patch, deciding);
      const name = deciding.at(-1)?.name;
      return name === undefined ? { patch, score: await fitter.lab.score(patch) } : fitter.refine(patch, name, [1.6]);
    };
    const { score: par } = await refined(this.best.patch);
    this.#leader = undefined;
    return { par, entrants: await this.#run(entrants, HEATS.second, [0.6, 0.8], ({ patch }) => refined(patch), par) };
  }

  /** Refines every threshold, from the front on, and so the decision last. */
  async #polish(given: Patch): Promise<Patch> {
    const fitter = this.#fitter(HEATS.second);
    let patch = given;
    for (const { name, decides, value, tap } of fitter.scalesOf(given).filter(isFitted)) {
      // A threshold on a curve only weeds out ripples, and each try of it runs most of the patch again.
      if (!decides && ['lag', 'spectrum'].includes(tap.format.type)) continue;
      const levels = (
        await fitter.survey(
          patch,
          fitter.scalesOf(patch).filter((scale) => scale.decides || scale.name === name),
        )
      ).get(name);
      const from = value === 0 && levels ? await fitter.sweep(patch, name, levels, false) : patch;
      ({ patch } = await fitter.refine(from, name, decides ? [1.6, 1.25] : [2]));
    }
    return patch;
  }

  /** Gives those that ran, from the best down. `span` is the heat's part of the round's progress. */
  async #run(
    entrants: readonly Entrant[],
    heat: Heat,
    [from, to]: readonly [number, number],
    judge: (entrant: Entrant) => Promise<Omit<Entrant, 'move'>>,
    par?: number,
  ): Promise<Entrant[]> {
    const { together } = heat;
    const results: Entrant[] = [];
    let leading: Entrant | undefined;
    for (let at = 0; at < entrants.length; at += together) {
      const share = (this.#round + from + ((to - from) * at) / entrants.length) / this.#options.rounds;
      this.#host.progress(`round ${this.#round + 1}: ${entrants[at].move.words}`, share);
      const group = entrants.slice(at, at + together);
      const judged = await Promise.all(group.map((entrant) => judge(entrant).catch(skipFailed)));
      for (const [nth, result] of judged.entries()) {
        if (result) results.push({ ...result, move: group[nth].move });
        else this.failed++;
      }
      const top = results.sort(byScore).find(isKeepable);
      if (this.#round === 0 && top && top !== leading && par !== undefined && top.score > par + LEAST_GAIN) {
        leading = top;
        const leader = this.#hybridOf({ ...top, score: this.best.score + top.score - par });
        this.#leader = await this.#withTypical(leader, heat).catch(skipFailed);
      }
    }
    return results;
  }

  #noteContributions(results: readonly Entrant[], par: number): void {
    const { patch } = this.best;
    const { plan, wanted } = trialOf(planPatch(patch, this.#nodeSet), SCORES[this.#options.score]);
    const stages = stagesBehind(patch, plan, wanted).filter(
      ({ sources, node }) => node.type !== 'carry' && Object.keys(sources).length > 0,
    );
    this.contributions = stages.flatMap(({ path }): Contribution[] => {
      const found = results.filter(({ move }) => move.bypasses?.split(',')[0] === path);
      return found.length > 0
        ? found.map(({ move, score }) => ({ stage: move.bypasses ?? path, worth: par - score }))
        : [{ stage: path }];
    });
  }

  async #check(given: readonly Pair[]): Promise<Comparison | undefined> {
    const { score, tolerances, signal, seed } = this.#options;
    const questions = [this.start, this.best].map(({ patch }) => ({ patch }));
    const sorted = given.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const answers = await this.#host.askAll(sorted, { patch: this.start.patch, score, tolerances, questions }, signal);
    const { pairs, rows } = dropFailed(this.#host, sorted, answers);
    const column = (at: number): number[] => rows.map((row) => row[at]);
    return pairs.length > 0 ? compare(pairs, column(0), column(1), seed) : undefined;
  }

  #lab(pairs: readonly Pair[], seconds: number): Lab {
    const { score, tolerances, signal } = this.#options;
    const extent = { seconds, position: this.#position };
    return new Lab(this.#host, pairs, { patch: this.best.patch, score, tolerances, extent }, signal);
  }

  #fitter({ recordings, seconds }: Heat): Fitter {
    return new Fitter(this.#lab(this.#pairs.slice(0, recordings), seconds), this.#nodeSet);
  }
}

/** Moves that score exactly alike are one move in two places. The first is kept. */
function distinctScores(entrants: readonly Entrant[]): Entrant[] {
  return entrants.filter(({ score }, at) => at === 0 || score !== entrants[at - 1].score);
}

/** Shuffled so that any first few come from as many sets as they can. */
function setBySet(pairs: readonly Pair[], random: () => number): Pair[] {
  const taken = new Map<string, number>();
  return pairs
    .map((pair) => ({ pair, lot: random() }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ pair }) => ({ pair, turn: taken.set(pair.set, (taken.get(pair.set) ?? 0) + 1).get(pair.set) ?? 0 }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ pair }) => pair);
}

export async function exploreOn(
  patch: Patch,
  nodeSet: NodeSet,
  host: LabHost,
  pairs: readonly Pair[],
  options: ExplorationOptions,
): Promise<Exploration> {
  const { score = 'frame-f', signal } = options;
  trialOf(planPatch(patch, nodeSet), SCORES[score]);
  const held = holdBack(pairs, options.holdBack ?? EXPLORATION_DEFAULTS.holdBack);
  const seen = pairs.filter((pair) => !held.has(pair));
  host.say(`Exploring for ${SCORES[score].label} on ${counted(seen.length, 'recording')}.`);
  if (held.size > 0) host.say(`Held back: ${[...held].map(({ name }) => name).join(', ')}`);
  const explorer = new Explorer(patch, nodeSet, host, seen, options);
  let ending: Pick<Exploration, 'searched' | 'heldBack' | 'hybrids' | 'stopped'>;
  try {
    await explorer.search();
    ending = { ...(await explorer.finish([...held])), stopped: false };
  } catch (error) {
    if (!signal?.aborted) throw error;
    ending = { hybrids: explorer.stop(), stopped: true };
  }
  const { start, best, contributions, trials, failed } = explorer;
  const edits = describeChanges(patch, best.patch, nodeSet);
  return { score, start, best, edits, contributions, trials, failed, ...ending };
}
