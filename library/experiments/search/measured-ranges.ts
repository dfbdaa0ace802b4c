// Where `tune` looks for a threshold that was given no range: across what its input carries.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { findSetting } from '../../../graph-runtime/plan/settings.ts';
import { peakOf } from '../../scales/levels.ts';
import { blocks, settingsAt } from '../../scales/scales.ts';
import { Fitter, openingOf } from '../lab/fitter.ts';
import { Lab, type LabHost, skipFailed } from '../lab/lab.ts';
import type { Pair } from '../pairing.ts';
import type { MeasuredRanges, Range } from './dimension.ts';
import type { SearchOptions } from './plan-search.ts';

const EXTENT = { seconds: 10, position: 0.5 };
const MOST_RECORDINGS = 8;
/** The range reaches this far below the input's usual peak. */
const DEPTH = 1000;

export async function measureRanges(
  patch: Patch,
  nodeSet: NodeSet,
  host: LabHost,
  pairs: readonly Pair[],
  { vary, score }: Pick<SearchOptions, 'vary' | 'score'>,
): Promise<{ ranges: MeasuredRanges; warnings: string[] }> {
  const ranges = new Map<string, Pick<Range, 'low' | 'high' | 'start'>>();
  const warnings: string[] = [];
  const names = vary.map((text) => text.split('=')[0].trim());
  const open = names.filter((name, at) => {
    const { spec } = findSetting(patch, nodeSet, name);
    return !vary[at].includes('=') && spec.kind === 'number' && spec.scalesWith !== undefined;
  });
  if (open.length === 0) return { ranges, warnings };

  const spread = pairs.filter((_, at) => at % Math.ceil(pairs.length / MOST_RECORDINGS) === 0);
  const fitter = new Fitter(new Lab(host, spread, { patch, score, extent: EXTENT }), nodeSet);
  // A recording that fails is reported by the search itself.
  const { survey } = (await fitter.open(patch, ({ typical }) => !typical).catch(skipFailed)) ?? {};
  /** A parameter has several names: its own, and those of the controls above it. */
  const sets = (name: string, target: string): boolean => {
    const setting = findSetting(patch, nodeSet, name);
    if (setting.spec.kind !== 'number') return false;
    const changed = setting.set(setting.value === setting.spec.max ? setting.spec.min : setting.spec.max);
    return findSetting(changed, nodeSet, target).value !== findSetting(patch, nodeSet, target).value;
  };
  for (const scale of fitter.scalesOf(patch)) {
    const levels = survey?.get(scale.name);
    if (!levels?.filled) continue;
    const isBlocking = blocks(scale, levels);
    if (isBlocking && !names.some((name) => sets(name, scale.name))) {
      warnings.push(`${scale.name} passes almost nothing, and is not varied. Vary it too, or run calibrate first.`);
    }
    for (const param of scale.params) {
      const name = open.find((typed) => sets(typed, param.name));
      const at = (value: number): number => settingsAt(scale, value)[param.name];
      const low = at(Math.min(peakOf(levels) / DEPTH, scale.value / 3 || Infinity));
      const high = at(peakOf(levels, 0.1));
      if (name !== undefined && low > 0 && low < high)
        ranges.set(name, { low, high, start: at(openingOf(scale, levels)) });
    }
  }
  return { ranges, warnings };
}
