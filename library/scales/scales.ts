// The parameters of a patch that must follow the scale of an input.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { NumberParam } from '../../graph-runtime/declare/param.ts';
import { own, type Patch } from '../../graph-runtime/document/patch.ts';
import { type Plan, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import { findSetting } from '../../graph-runtime/plan/settings.ts';
import { type Levels, peakOf } from './levels.ts';
import { addressIn, settingName, type Stage, stagesBehind } from './stages.ts';

export interface ScaledParam {
  /** As `--set` takes it. */
  readonly name: string;
  /** As its node declares it. */
  readonly declaredAs: string;
  readonly spec: NumberParam;
  readonly value: number;
}

/** The parameters of one node that follow one input. They move together, by one ratio. */
export interface Scale {
  /** That of its first parameter. */
  readonly name: string;
  readonly value: number;
  readonly params: readonly ScaledParam[];
  readonly stage: Stage;
  /** The input's address in the plan. */
  readonly address: string;
  readonly tap: Tap;
  readonly typical: boolean;
  /** No other threshold follows it, so it makes the decision. */
  readonly decides: boolean;
}

/** From the input on. */
export function scalesOf(patch: Patch, nodeSet: NodeSet, plan: Plan, wanted: readonly Tap[]): Scale[] {
  const found: Omit<Scale, 'decides'>[] = [];
  const named = new Set<string>();
  for (const stage of stagesBehind(patch, plan, wanted)) {
    const groups = new Map<string, Omit<Scale, 'decides'>>();
    for (const [declaredAs, spec] of Object.entries(nodeSet.nodes.get(stage.node.type)?.params ?? {})) {
      if (spec.kind !== 'number' || spec.scalesWith === undefined) continue;
      const address = addressIn(stage, own(stage.sources, spec.scalesWith) ?? '');
      const [tap, name] = [plan.taps.get(address), settingName(stage, declaredAs)];
      if (!tap || named.size === named.add(name).size) continue;
      const [value, typical] = [findSetting(patch, nodeSet, name).value as number, spec.typical === true];
      const group = groups.get(`${address} ${typical}`) ?? { name, value, params: [], stage, address, tap, typical };
      groups.set(`${address} ${typical}`, { ...group, params: [...group.params, { name, declaredAs, spec, value }] });
    }
    found.push(...groups.values());
  }
  const behind = found.map(({ tap }) => new Set(stepsBehind(plan.steps, [tap]).map(({ id }) => id)));
  return found.map((scale, at) => {
    const step = plan.taps.get(addressIn(scale.stage, scale.stage.outputs[0]))?.step ?? '';
    const isFollowed = found.some((other, later) => later > at && !other.typical && behind[later].has(step));
    return { ...scale, decides: !scale.typical && !isFollowed };
  });
}

/** The settings that put a scale's first parameter at `value`, as far as the ranges allow. */
export function settingsAt(scale: Scale, value: number): Record<string, number> {
  return Object.fromEntries(
    scale.params.map(({ name, spec, value: present }, at) => {
      const wanted = at === 0 ? value : scale.value > 0 && value > 0 ? (present * value) / scale.value : present;
      const rounded = spec.integer ? Math.round(wanted) : Number(wanted.toPrecision(2));
      return [name, Math.min(spec.max, Math.max(spec.min, rounded))];
    }),
  );
}

/** Hardly any frame of its input reaches it. */
export function blocks(scale: Scale, levels: Levels): boolean {
  return !scale.typical && levels.filled > 0 && scale.value > peakOf(levels, 0.1);
}
