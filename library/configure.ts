import type { ParamValue } from '../graph-runtime/declare/param.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import type { Problem } from '../graph-runtime/errors.ts';
import { planPatch } from '../graph-runtime/plan/plan-patch.ts';
import { findSetting } from '../graph-runtime/plan/settings.ts';
import { nodeSetWith } from './node-set.ts';
import type { RunOptions } from './run.ts';

/** What is wrong with a patch, for audio at 44.1 kHz. An empty list means that it can run. */
export function checkPatch(patch: Patch, { nodes }: Pick<RunOptions, 'nodes'> = {}): readonly Problem[] {
  return planPatch(patch, nodeSetWith(nodes)).problems;
}

/** A patch with other values, named as `--set` names them: `control`, `node.param` or `outer/inner.param`. */
export function withSettings(
  patch: Patch,
  settings: Readonly<Record<string, ParamValue>>,
  { nodes }: Pick<RunOptions, 'nodes'> = {},
): Patch {
  const nodeSet = nodeSetWith(nodes);
  return Object.entries(settings).reduce(
    (edited, [name, value]) => findSetting(edited, nodeSet, name).set(value),
    patch,
  );
}
