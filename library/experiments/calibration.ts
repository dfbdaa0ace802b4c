// The course of `calibrate`.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { Tolerances } from '../../music/measures/index.ts';
import { peakOf } from '../scales/levels.ts';
import { Fitter, isFitted, type Scored } from './lab/fitter.ts';
import { Lab, type LabHost } from './lab/lab.ts';
import { type ScoreName, SCORES } from './objectives.ts';
import type { Pair } from './pairing.ts';
import { trialOf } from './trials.ts';

/** The most that is used of each recording. */
export const CALIBRATION_SECONDS = 60;
const RATIOS = { first: [1.7], second: [1.6, 1.25] };

export interface CalibrationOptions {
  /** What is maximised. The default is frame F. */
  readonly score?: ScoreName;
  readonly tolerances?: Partial<Tolerances>;
  readonly signal?: AbortSignal;
}

export interface FittedParam {
  /** As `--set` takes it. */
  readonly name: string;
  readonly before: number;
  readonly after: number;
  /** The highest number in a usual frame of its input. 0 if nothing arrives there. */
  readonly inputPeak: number;
}

export interface Calibration {
  readonly patch: Patch;
  readonly score: ScoreName;
  /** Every parameter that follows a scale, whether it changed or not. */
  readonly parameters: readonly FittedParam[];
  /** The scores on the recordings that were used, as fractions. */
  readonly before: number;
  readonly after: number;
  readonly recordings: number;
  /** The recordings for which the notes of `transcribe` stood in for truth. */
  readonly withoutTruth: readonly string[];
}

/** The decision comes first, since an earlier threshold can be judged only by a patch that works. */
async function fit(fitter: Fitter, start: Scored, onShare: (label: string, share: number) => void): Promise<Scored> {
  const { patch: opened } = await fitter.open(start.patch);
  let best = opened === start.patch ? start : { patch: opened, score: await fitter.lab.score(opened) };
  const names = fitter
    .scalesOf(opened)
    .filter(isFitted)
    .map(({ name }) => name)
    .reverse();
  for (const [at, name] of [...names, ...names].entries()) {
    onShare(name, at / (2 * names.length));
    const levels = (await fitter.survey(best.patch, fitter.scalesOf(best.patch).filter(isFitted))).get(name);
    if (!levels?.filled) continue;
    if (at < names.length) best = await fitter.sweep(best, name, levels, true);
    best = await fitter.refine(best, name, at < names.length ? RATIOS.first : RATIOS.second);
  }
  return best.score >= start.score ? best : start;
}

export async function calibrateOn(
  patch: Patch,
  nodeSet: NodeSet,
  host: LabHost,
  pairs: readonly Pair[],
  { score = 'frame-f', tolerances, signal }: CalibrationOptions,
): Promise<Calibration> {
  trialOf(planPatch(patch, nodeSet), SCORES[score]);
  host.progress('measuring the inputs', 0);
  const terms = { patch, score, tolerances, extent: { seconds: CALIBRATION_SECONDS, position: 0.5 } };
  const lab = await new Lab(host, pairs, terms, signal).withoutFailures();
  const fitter = new Fitter(lab, nodeSet);
  const old = fitter.scalesOf(patch);
  await fitter.survey(patch, old);
  const before = await lab.score(patch);
  const best = await fit(fitter, { patch, score: before }, (label, share) => host.progress(label, share));

  const fitted = await fitter.setTypical(best.patch);
  const scales = fitter.scalesOf(fitted);
  const survey = await fitter.survey(fitted, scales);
  const parameters = scales.flatMap(({ name: scale, params }, at) => {
    const levels = survey.get(scale);
    const inputPeak = levels ? peakOf(levels) : 0;
    return params.map(({ name, value }, nth) => ({ name, before: old[at].params[nth].value, after: value, inputPeak }));
  });
  const withoutTruth = lab.pairs.filter(({ truth }) => truth.length === 0).map(({ name }) => name);
  return { patch: fitted, score, parameters, before, after: best.score, recordings: lab.pairs.length, withoutTruth };
}
