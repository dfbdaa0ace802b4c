import type { NodeSet } from '../declare/node-set.ts';
import { faultOf, parseParamValue, type Param, type ParamValue } from '../declare/param.ts';
import { editPatch, edits, freshName } from '../document/edits.ts';
import { own, splitAddress, type Graph, type Patch } from '../document/patch.ts';
import { PatchError, quote, suggest } from '../errors.ts';
import { unknownNodeProblem } from './check-node.ts';
import { bodyOf, controlSpec, describeNode } from './describe-node.ts';

/** A parameter, found by the name that a user typed. */
export interface Setting {
  readonly spec: Param;
  readonly value: ParamValue;
  /** The patch with another value. Text is read as the parameter's kind. */
  set(value: ParamValue): Patch;
}

function useCount(patch: Patch, body: string): number {
  const graphs = [patch, ...Object.values(patch.subpatches ?? {})];
  return graphs.flatMap((graph) => Object.values(graph.nodes)).filter((node) => node.body === body).length;
}

/** Gives each holder on the path a body of its own, so that a setting changes one instance and not its twins. */
function unshare(original: Patch, holders: readonly string[]): { patch: Patch; body: string | undefined } {
  let patch = original;
  let outer: string | undefined;
  for (const id of holders) {
    const graph: Graph = own(patch.subpatches, outer ?? '') ?? patch;
    let body = graph.nodes[id].body ?? '';
    if (useCount(patch, body) > 1) {
      const copy = edits.setSubpatch(freshName(body, patch.subpatches), own(patch.subpatches, body));
      body = freshName(body, patch.subpatches);
      patch = editPatch(patch, copy, edits.inside(outer, edits.setBody(id, body)));
    }
    outer = body;
  }
  return { patch, body: outer };
}

/** Finds `control`, `node.param` or `outer/inner.param`. */
export function findSetting(patch: Patch, nodeSet: NodeSet, name: string): Setting {
  const refuse = (fault: string): never => {
    throw new PatchError(`Cannot set ${quote(name)}: ${fault}`);
  };
  const setting = (spec: Param, value: ParamValue, holders: string[], targets: readonly string[]): Setting => ({
    spec,
    value,
    set: (given) => {
      const parsed = typeof given === 'string' ? parseParamValue(spec, given) : given;
      const fault = faultOf(spec, parsed);
      if (fault) refuse(`it ${fault}`);
      const own = unshare(patch, holders);
      const steps = targets.map((target) => edits.inside(own.body, edits.setParam(...splitAddress(target), parsed)));
      return editPatch(own.patch, ...steps);
    },
  });

  if (!name.includes('.')) {
    const spec = controlSpec(patch, name, patch, nodeSet);
    if (spec) return setting(spec, spec.default, [], own(patch.controls, name) ?? []);
    return refuse(
      `write node.param, or one of the patch's controls.${suggest(name, Object.keys(patch.controls ?? {}))}`,
    );
  }

  const [path, param] = splitAddress(name);
  const ids = path.split(/[/.]/);
  const [holders, id] = [ids.slice(0, -1), ids[ids.length - 1]];
  const nodeIn = (graph: Graph, wanted: string): Graph['nodes'][string] =>
    own(graph.nodes, wanted) ??
    refuse(`there is no node ${quote(wanted)}.${suggest(wanted, Object.keys(graph.nodes))}`);
  let graph: Graph = patch;
  for (const holder of holders) {
    graph = bodyOf(nodeIn(graph, holder), patch) ?? refuse(`"${holder}" is not a subpatch or a loop.`);
  }
  const node = nodeIn(graph, id);
  const { params, type } =
    describeNode(node, patch, nodeSet) ?? refuse(unknownNodeProblem(path, node, patch, nodeSet).message);
  const spec =
    own(params, param) ??
    refuse(`"${id}" (${type}) has no parameter ${quote(param)}.${suggest(param, Object.keys(params))}`);

  // A holder that sets this parameter through a control would override the new value without a word.
  let outer: Graph = patch;
  const chain = holders.map((holder) => {
    const instance = outer.nodes[holder];
    outer = bodyOf(instance, patch) ?? outer;
    return { holder, instance, body: outer };
  });
  let exposedAs = [`${id}.${param}`];
  for (const [depth, { holder, instance, body }] of [...chain.entries()].reverse()) {
    const controls = Object.entries(body.controls ?? {})
      .filter(([, targets]) => targets.some((target) => exposedAs.includes(target)))
      .map(([control]) => control);
    const overriding = controls.find((control) => own(instance.params, control) !== undefined);
    if (overriding) refuse(`"${holders.slice(0, depth + 1).join('/')}.${overriding}" overrides it. Set that instead.`);
    exposedAs = controls.map((control) => `${holder}.${control}`);
  }
  return setting(spec, own(node.params, param) ?? spec.default, holders, [`${id}.${param}`]);
}
