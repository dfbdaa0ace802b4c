import { findSetting } from '../../graph-runtime/plan/settings.ts';
import { builtInNodes, nodeSetWith } from '../../library/node-set.ts';

/** The patch with one node of this type in the place of a subpatch, at the subpatch's settings. */
export function fused(patch, id: string, type: string) {
  const valueOf = (name) => findSetting(patch, nodeSetWith(), `${id}.${name}`).value;
  const params = Object.fromEntries(Object.keys(builtInNodes[type].params).map((name) => [name, valueOf(name)]));
  return { ...patch, controls: undefined, nodes: { ...patch.nodes, [id]: { type, params } } };
}
