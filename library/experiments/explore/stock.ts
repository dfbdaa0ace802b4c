// What `explore` can put into a patch: nodes, shipped subpatches, and the branches of the presets.
import type { AnyNode, NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import { parsePatch } from '../../../graph-runtime/document/load.ts';
import { own, type Patch, type PatchNode } from '../../../graph-runtime/document/patch.ts';
import type { Plan, Tap } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { builtInNodes } from '../../node-set.ts';
import { shippedParts } from '../../parts.ts';
import { presetFiles } from '../../presets.ts';
import { resultTap } from '../../results.ts';
import { type Stage, stagesBehind } from '../../scales/stages.ts';

export interface Part {
  /** The id that it would like. */
  readonly id: string;
  readonly label: string;
  readonly node: PatchNode;
  readonly declared: AnyNode;
  /** It changes the sizes of what it gets, and drops nothing. */
  readonly reshapes?: boolean;
  /** The bodies that it needs. */
  readonly subpatches: Patch['subpatches'];
}

/** An output of a preset, to be copied with all that lies behind it. */
export interface Branch {
  readonly preset: string;
  readonly patch: Patch;
  readonly plan: Plan;
  readonly stage: Stage;
  readonly output: string;
  readonly tap: Tap;
  /** It makes a salience or a decision of its own, and does not only reshape one. */
  readonly role?: 'salience' | 'decision';
  readonly learned: boolean;
}

export interface Stock {
  readonly parts: readonly Part[];
  readonly branches: readonly Branch[];
}

export const SALIENCE_TYPES: readonly string[] = ['candidates', 'semitones', 'pitches'];

/** Alone and with their defaults, these do nothing for a result. The last two are tried as their whole subpatches. */
const IDLE_FAMILIES = ['glue', 'host', 'score', 'features', 'notes', 'patterns', 'subtraction'];

/** Settings to try in place of the defaults, where those would do too much, or nothing. */
const VARIANTS: Readonly<Record<string, readonly (readonly [label: string, params: PatchNode['params']])[]>> = {
  combine: [
    ['a product', {}],
    ['a vote', { rule: 'vote' }],
  ],
  expression: [
    ['an expression that favours high notes', { formula: 'a * (hz / 440) ^ x', x: 0.5 }],
    ['an expression that favours low notes', { formula: 'a * (hz / 440) ^ x', x: -0.5 }],
  ],
  'normalise-salience': [
    ['normalise-salience', {}],
    ['normalise-salience with a memory', { memory: 2 }],
  ],
  'pitch-range': [],
  'scale-filter': [],
  smooth: [
    ['a median over time', {}],
    ['a mean over time', { rule: 'mean' }],
  ],
  strongest: [['strongest', { count: 6, relativeThreshold: 0.1 }]],
};

function nodeParts(nodeSet: NodeSet, learned: boolean): Part[] {
  return [...nodeSet.nodes.values()].flatMap((declared) => {
    const { type, family } = declared;
    const isIdle = Object.hasOwn(builtInNodes, type) && IDLE_FAMILIES.includes(family);
    const variants = own(VARIANTS, type) ?? (isIdle || (family === 'learned' && !learned) ? [] : [[type, {}] as const]);
    const reshapes = type === 'expression' || type === 'normalise-salience';
    return variants.map(([label, params]) => ({
      id: type,
      label,
      node: { type, params },
      declared,
      subpatches: {},
      reshapes,
    }));
  });
}

function subpatchParts(nodeSet: NodeSet): Part[] {
  return shippedParts(nodeSet).map(({ name, ...part }) => ({ id: name, label: name, ...part }));
}

function branchesOf(preset: string, patch: Patch, nodeSet: NodeSet): Branch[] {
  const plan = planPatch(patch, nodeSet);
  const result = resultTap(plan, 'pitches');
  const learned = plan.steps.some(({ definition }) => definition.family === 'learned');
  const isSalience = (address: string): boolean => SALIENCE_TYPES.includes(plan.taps.get(address)?.format.type ?? '');
  const stages = stagesBehind(patch, plan, result ? [result] : []).filter(({ holder }) => !holder);
  return stages.flatMap((stage) =>
    stage.outputs.map((output): Branch => {
      const tap = plan.taps.get(output) as Tap;
      const sources = Object.entries(stage.sources).flatMap(([port, from]) => (port === 'tuning' ? [] : from));
      const isGate = sources.some((from) => plan.taps.get(from)?.format.type === 'value');
      const rates =
        isSalience(output) &&
        tap.format.type !== 'pitches' &&
        !isGate &&
        (sources.length > 1 || !sources.some(isSalience));
      const role = tap === result ? 'decision' : rates ? 'salience' : undefined;
      return { preset, patch, plan, stage, output, tap, role, learned };
    }),
  );
}

export function stockOf(nodeSet: NodeSet, learned: boolean): Stock {
  const branches = presetFiles
    .filter(({ group }) => group !== 'hybrids')
    .flatMap(({ name, group, text }) =>
      branchesOf(name, parsePatch(text), nodeSet)
        .filter((branch) => learned || !branch.learned)
        // A baseline's decision is too weak to be worth a vote.
        .filter(({ role }) => role !== 'decision' || group !== 'baselines'),
    );
  return { parts: [...nodeParts(nodeSet, learned), ...subpatchParts(nodeSet)], branches };
}
