// After dynamically dimensioned search (Tolson and Shoemaker 2007): change a random few of the best trial's
// parameters, and fewer as the budget runs out. It suits many parameters and few trials. Each batch also follows up
// the gains of the one before, and tries the top of a fitted model.
import { seededRandom } from '../../../dsp/random.ts';
import type { ParamValue } from '../../../graph-runtime/declare/param.ts';
import { type Dimension, isList, nearest, positionOf, type Range, type Settings, valueAt } from './dimension.ts';
import { modelStep } from './local-model.ts';
import { type Admit, bestOf, type Search, type Trial } from './search.ts';

const BATCH = 6;
/** How many parameters a trial changes at first, on average. */
const FIRST_CHANGES = 3;
/** The spread of a step, as a share of the range, at the start and at the end. */
const RANGE_STEP = { first: 0.25, last: 0.05 };
/** The same as a logarithm of the value. Declared ranges are often far wider than the useful values. */
const RATIO_STEP = { first: 0.6, last: 0.2 };
/** The share of such steps that are far longer, to get off a plateau, and how much longer. */
const LEAP = { share: 0.2, factor: 3 };
/** From 0, a step goes to any size from the whole range down to this share of it. */
const SMALLEST_START = 1e-5;
/** The model is fitted to this many of the latest trials. */
const MODEL_TRIALS = 150;
/** After this many proposals that were refused or tried before, any point will do; after twice as many, none is left. */
const PATIENCE = 200;

function within(dimension: Dimension, value: ParamValue): ParamValue {
  if (!isList(dimension)) {
    const clamped = Math.min(dimension.high, Math.max(dimension.low, value as number));
    return clamped === value ? value : (dimension.start ?? clamped);
  }
  const apart = (other: ParamValue): number =>
    other === value ? 0 : Math.abs(Number(other) - Number(value)) || Infinity;
  return dimension.values.reduce((best, other) => (apart(other) < apart(best) ? other : best));
}

export function randomSearch(dimensions: readonly Dimension[], budget: number, admit: Admit, seed: number): Search {
  const random = seededRandom(seed);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const settingsOf = (valueOf: (dimension: Dimension) => ParamValue): Settings =>
    Object.fromEntries(dimensions.map((dimension) => [dimension.name, valueOf(dimension)]));
  let proposed = 0;
  let previous: { centre: Trial; trials: number } | undefined;
  /** Each parameter leads a trial in turn, so that none is left untried by chance. */
  let turns: Dimension[] = [];

  function step(range: Range, value: number): number {
    const spread = ({ first, last }: typeof RANGE_STEP): number => first * (last / first) ** (proposed / budget);
    const position = positionOf(range, value);
    const deviation = normal();
    // The nearer a value is to 0, the less the range says about a useful step.
    const ratioChance = position < 0.01 ? 0.9 : position < 0.15 ? 0.7 : 0.25;
    if (!range.logarithmic && range.low >= 0 && random() < ratioChance) {
      const ratio = Math.exp(deviation * spread(RATIO_STEP) * (random() < LEAP.share ? LEAP.factor : 1));
      return nearest(range, value === 0 ? range.high * SMALLEST_START ** random() : value * ratio);
    }
    const moved = position + deviation * spread(RANGE_STEP);
    // Half of the steps beyond an end stop there, since an end often turns a stage off. The others bounce back.
    return valueAt(range, random() < 0.5 ? moved : 1 - Math.abs(1 - Math.abs(moved)));
  }

  function change(dimension: Dimension, value: ParamValue): ParamValue {
    if (isList(dimension)) return pick(dimension.values.filter((other) => other !== value)) ?? value;
    const next = step(dimension, value as number);
    return next === value && dimension.integer ? nearest(dimension, next + pick([-1, 1])) : next;
  }

  function neighbour(centre: Settings): Settings {
    if (turns.length === 0) turns = [...dimensions];
    const [leader] = turns.splice(Math.floor(random() * turns.length), 1);
    const chance = Math.min(0.5, (FIRST_CHANGES - 1) / dimensions.length) * (1 - (0.7 * proposed) / budget);
    return settingsOf((dimension) => {
      const value = within(dimension, centre[dimension.name]);
      return dimension === leader || random() < chance ? change(dimension, value) : value;
    });
  }

  const anywhere = (): Settings =>
    settingsOf((dimension) => (isList(dimension) ? pick(dimension.values) : valueAt(dimension, random())));

  /** The last batch's gains taken together, and its best step taken once more. */
  function followUps(trials: readonly Trial[]): Settings[] {
    if (!previous) return [];
    const { settings: from, score } = previous.centre;
    const gains = trials
      .slice(previous.trials)
      .filter((trial) => trial.score > score)
      .sort((a, b) => b.score - a.score);
    if (gains.length === 0) return [];
    const together = settingsOf((dimension) => {
      const { name } = dimension;
      return (gains.find(({ settings }) => settings[name] !== within(dimension, from[name])) ?? gains[0]).settings[
        name
      ];
    });
    const further = settingsOf((dimension) => {
      const [before, after] = [within(dimension, from[dimension.name]), gains[0].settings[dimension.name]];
      if (isList(dimension) || before === after) return after;
      return valueAt(dimension, 2 * positionOf(dimension, after as number) - positionOf(dimension, before as number));
    });
    return [together, further];
  }

  function next(trials: readonly Trial[]): Settings[] {
    // The patch as it was may lie outside the ranges, and is then only where the first batch starts.
    const allowed = trials.filter(({ settings }) =>
      dimensions.every((dimension) => within(dimension, settings[dimension.name]) === settings[dimension.name]),
    );
    const centre = bestOf(allowed.length > 0 ? allowed : trials);
    const size = Math.min(BATCH, budget - proposed);
    const hasModel = allowed.length > dimensions.length;
    const modelled = hasModel ? [modelStep(dimensions, allowed.slice(-MODEL_TRIALS), centre, 0.5 + random() / 2)] : [];
    const batch = [...modelled, ...followUps(trials)].slice(0, size).filter(admit);
    for (let misses = 0; batch.length < size && misses < 2 * PATIENCE;) {
      const settings = misses < PATIENCE ? neighbour(centre.settings) : anywhere();
      if (admit(settings)) batch.push(settings);
      else misses++;
    }
    proposed += batch.length;
    previous = { centre, trials: trials.length };
    return batch;
  }

  return { size: budget, next };
}
