// From its options to a search whose every proposal passes the patch's check.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { messageOf } from '../../../graph-runtime/errors.ts';
import { stepsBehind } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { keysOf } from '../../cache/keys.ts';
import { assertRunnable } from '../../results.ts';
import { SCORES, type ScoreName } from '../objectives.ts';
import { trialOf } from '../trials.ts';
import {
  applySettings,
  type Dimension,
  type MeasuredRanges,
  parseDimensions,
  probeOf,
  type Settings,
} from './dimension.ts';
import { gridSearch } from './grid-search.ts';
import { randomSearch } from './random-search.ts';
import type { Admit, Search } from './search.ts';

export interface SearchOptions {
  /** Each is `name`, `name=LOW..HIGH` or `name=A,B,C`. */
  readonly vary: readonly string[];
  readonly score: ScoreName;
  readonly search: 'random' | 'grid';
  readonly trials: number;
  readonly seed: number;
}

export interface SearchPlan {
  readonly dimensions: readonly Dimension[];
  readonly present: Settings;
  readonly search: Search;
  /** Why combinations were refused. It grows as the search goes on. */
  readonly refusals: readonly string[];
  readonly warnings: readonly string[];
}

export function planSearch(
  patch: Patch,
  nodeSet: NodeSet,
  options: SearchOptions,
  measured?: MeasuredRanges,
): SearchPlan {
  const dimensions = parseDimensions(options.vary, patch, nodeSet, measured);
  const present = Object.fromEntries(dimensions.map((dimension) => [dimension.name, dimension.present]));
  const objective = SCORES[options.score];
  const { plan, wanted } = trialOf(planPatch(patch, nodeSet), objective);

  /** How many of the nodes behind the score run again when the parameter changes. */
  function reachOf(dimension: Dimension): number {
    const kept = keysOf(planPatch(applySettings(patch, nodeSet, probeOf(dimension)), nodeSet));
    return stepsBehind(plan.steps, wanted, ({ key }) => kept.has(key)).length;
  }
  const reaches = new Map(dimensions.map((dimension) => [dimension, reachOf(dimension)]));
  const warnings = [...reaches].flatMap(([{ name }, reach]) =>
    reach === 0 ? `"${name}" has no effect on ${objective.label}.` : [],
  );

  const identify = (settings: Settings): string => JSON.stringify(dimensions.map(({ name }) => settings[name]));
  const seen = new Set([identify(present)]);
  const refusals: string[] = [];
  const admit: Admit = (settings) => {
    if (seen.size === seen.add(identify(settings)).size) return false;
    try {
      assertRunnable(planPatch(applySettings(patch, nodeSet, settings), nodeSet));
      return true;
    } catch (error) {
      refusals.push(messageOf(error));
      return false;
    }
  };

  // In a grid the early stages change slowest, so that neighbouring trials share them.
  const earliestFirst = [...reaches].sort(([, a], [, b]) => b - a).map(([dimension]) => dimension);
  const search =
    options.search === 'grid'
      ? gridSearch(earliestFirst, options.trials, admit)
      : randomSearch(dimensions, options.trials, admit, options.seed);
  return { dimensions, present, search, refusals, warnings };
}
