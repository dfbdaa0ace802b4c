// The notes that a patch nearly found are those that it finds at a higher sensitivity.
import type { NodeSet } from '../graph-runtime/declare/node-set.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { controlSpec } from '../graph-runtime/plan/describe-node.ts';
import { findSetting } from '../graph-runtime/plan/settings.ts';

const CONTROL = 'sensitivity';
/** Of the control's range. */
const RAISE = 0.3;

export const canBeEager = (patch: Patch, nodeSet: NodeSet): boolean =>
  controlSpec(patch, CONTROL, patch, nodeSet)?.kind === 'number';

/** The patch at a higher sensitivity, if it has that control and can go higher. */
export function eagerPatch(patch: Patch, nodeSet: NodeSet): Patch | undefined {
  const spec = controlSpec(patch, CONTROL, patch, nodeSet);
  if (spec?.kind !== 'number' || spec.default >= spec.max) return undefined;
  const raised = Math.min(spec.max, spec.default + RAISE * (spec.max - spec.min));
  return findSetting(patch, nodeSet, CONTROL).set(spec.integer ? Math.ceil(raised) : raised);
}
