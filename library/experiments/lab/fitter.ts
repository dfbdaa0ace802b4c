// Fits a patch's thresholds to what their inputs carry.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { resultTaps } from '../../results.ts';
import { type Levels, medianItem, peakOf, valueAtRank } from '../../scales/levels.ts';
import { blocks, type Scale, scalesOf, settingsAt } from '../../scales/scales.ts';
import { applySettings } from '../search/dimension.ts';
import { type Lab, skipFailed } from './lab.ts';

/** A smaller gain is chance, and no reason to change a value. */
const LEAST_GAIN = 0.001;
/** A threshold that blocks is first put this far below its input's usual peak. */
const OPENING = { deciding: 1 / 8, earlier: 1 / 50 };
/** An input whose level moves by less has kept its scale. */
const SAME_SCALE = 1.3;
/** A typical value is left alone within this ratio of the measured one. */
const TYPICAL_SLACK = 4;
/** A decision is tried at the values that leave so many pitches in a frame. */
const POLYPHONIES = [1.3, 2.2, 3.3, 5, 9];
/** A thorough search tries these shares of the input's usual peak. */
const SHARES_OF_PEAK = [1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];
const MOST_STEPS = 4;

export interface Scored {
  readonly patch: Patch;
  readonly score: number;
}

/** The levels at the scales' inputs, by the scales' names. */
export type Survey = ReadonlyMap<string, Levels>;

/** A threshold of 0 is off at any scale, so it is left off unless the decision rests on it. */
export const isFitted = ({ typical, decides, value }: Scale): boolean => !typical && (decides || value > 0);

export function openingOf(scale: Scale, levels: Levels): number {
  return peakOf(levels) * (scale.decides ? OPENING.deciding : OPENING.earlier);
}

export class Fitter {
  readonly lab: Lab;
  readonly #nodeSet: NodeSet;
  readonly #scales = new WeakMap<Patch, readonly Scale[]>();

  constructor(lab: Lab, nodeSet: NodeSet) {
    this.lab = lab;
    this.#nodeSet = nodeSet;
  }

  scalesOf(patch: Patch): readonly Scale[] {
    let scales = this.#scales.get(patch);
    if (!scales) {
      const plan = planPatch(patch, this.#nodeSet);
      this.#scales.set(patch, (scales = scalesOf(patch, this.#nodeSet, plan, resultTaps(plan))));
    }
    return scales;
  }

  /** Measuring also keeps the streams that later trials of this patch start from. */
  async survey(patch: Patch, scales: readonly Scale[]): Promise<Survey> {
    const levels = await this.lab.levels(
      patch,
      scales.map(({ address }) => address),
    );
    return new Map(scales.map(({ name }, at) => [name, levels[at]]));
  }

  /**
   * Gets something through every threshold, with no score. One that `earlier` knows follows its input's change of
   * level, and any other is lowered if it blocks.
   */
  async open(
    given: Patch,
    chosen: (scale: Scale) => boolean = isFitted,
    earlier: Survey = new Map(),
  ): Promise<{ patch: Patch; survey: Survey }> {
    const settled = new Set<string>();
    for (let patch = given; ;) {
      const scales = this.scalesOf(patch).filter(chosen);
      const survey = await this.survey(patch, scales);
      const before = patch;
      for (const scale of scales) {
        const [levels, old] = [survey.get(scale.name), earlier.get(scale.name)];
        if (!levels?.filled || settled.size === settled.add(scale.name).size || scale.value <= 0) continue;
        const ratio = old?.filled ? peakOf(levels) / peakOf(old) : 1;
        if (Math.max(ratio, 1 / ratio) > SAME_SCALE) patch = this.#with(patch, scale, scale.value * ratio);
        else if (blocks(scale, levels)) patch = this.#with(patch, scale, openingOf(scale, levels));
      }
      if (patch === before) return { patch, survey };
    }
  }

  /** Tries a scale across the measured range of its input. */
  sweep(from: Patch | Scored, name: string, levels: Levels, thorough: boolean): Promise<Scored> {
    const scale = this.#scaleNamed('score' in from ? from.patch : from, name);
    const byCount = scale.decides ? POLYPHONIES.map((count) => valueAtRank(levels.items, count * levels.filled)) : [];
    const byRatio = thorough || !byCount.some(Boolean) ? SHARES_OF_PEAK.map((share) => share * peakOf(levels)) : [];
    return this.#best(
      from,
      scale,
      [...byCount, ...byRatio].filter((value) => value > 0),
    );
  }

  /** Steps a scale up or down by each ratio in turn, for as long as that gains. */
  async refine(from: Patch | Scored, name: string, ratios: readonly number[]): Promise<Scored> {
    let best = 'score' in from ? from : { patch: from, score: await this.lab.score(from) };
    for (const ratio of ratios) {
      let factors = [1 / ratio, ratio];
      for (let step = 0; step < MOST_STEPS; step++) {
        const scale = this.#scaleNamed(best.patch, name);
        const next = await this.#best(
          best,
          scale,
          factors.map((factor) => factor * scale.value),
        );
        if (next === best) break;
        factors = [this.#scaleNamed(next.patch, name).value > scale.value ? ratio : 1 / ratio];
        best = next;
      }
    }
    return best;
  }

  /** Sets the parameters that only state their input's usual size. */
  async setTypical(patch: Patch): Promise<Patch> {
    const scales = this.scalesOf(patch).filter(({ typical }) => typical);
    const survey = await this.survey(patch, scales);
    return scales.reduce((edited, scale) => {
      const levels = survey.get(scale.name);
      const usual = levels ? medianItem(levels) || peakOf(levels) : 0;
      const isOff = usual > 0 && Math.max(usual / scale.value, scale.value / usual) > TYPICAL_SLACK;
      return isOff ? this.#with(edited, scale, usual) : edited;
    }, patch);
  }

  #scaleNamed(patch: Patch, name: string): Scale {
    return this.scalesOf(patch).find((scale) => scale.name === name) as Scale;
  }

  #with(patch: Patch, scale: Scale, value: number): Patch {
    return applySettings(patch, this.#nodeSet, settingsAt(scale, value));
  }

  async #best(from: Patch | Scored, scale: Scale, values: readonly number[]): Promise<Scored> {
    const patch = 'score' in from ? from.patch : from;
    const distinct = new Set(values.map((value) => settingsAt(scale, value)[scale.name]));
    distinct.delete(scale.value);
    const scored = async (tried: Patch): Promise<Scored> => ({ patch: tried, score: await this.lab.score(tried) });
    const [present, ...others] = await Promise.all([
      'score' in from ? from : scored(patch),
      ...[...distinct].map((value) => scored(this.#with(patch, scale, value)).catch(skipFailed)),
    ]);
    const best = others.reduce<Scored>((most, other) => (other && other.score > most.score ? other : most), present);
    return best.score > present.score + LEAST_GAIN ? best : present;
  }
}
