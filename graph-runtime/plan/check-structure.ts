import { own, splitAddress, type Graph, type Patch } from '../document/patch.ts';
import { PatchError, suggest, type Problem } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { nodeProblem } from './check-node.ts';
import type { Declarations } from './check-wires.ts';
import { bodyOf } from './describe-node.ts';

const WIRES_PER_NODE = 10;

/** Refuses a patch whose subpatches contain themselves or multiply past the limits. It stops counting at the limit. */
export function checkExpansion(patch: Patch): Problem[] {
  let [nodeCount, linkCount] = [0, 0];
  const visit = (graph: Graph, holders: readonly string[]): void => {
    nodeCount += Object.keys(graph.nodes).length;
    linkCount += graph.wires.length + Object.values(graph.controls ?? {}).flat().length;
    if (nodeCount > LIMITS.nodes) {
      throw new PatchError(`With its subpatches expanded, the patch has more than ${LIMITS.nodes} nodes, the limit.`);
    }
    if (linkCount > LIMITS.nodes * WIRES_PER_NODE) {
      throw new PatchError(`The patch has more than ${LIMITS.nodes * WIRES_PER_NODE} wires and controls, the limit.`);
    }
    for (const node of Object.values(graph.nodes)) {
      const body = bodyOf(node, patch);
      if (!body || node.body === undefined) continue;
      const path = [...holders, node.body];
      if (holders.includes(node.body)) {
        throw new PatchError(
          `Subpatch "${node.body}" contains itself: ${path.slice(path.indexOf(node.body)).join(' → ')}.`,
        );
      }
      if (path.length > LIMITS.nesting) {
        throw new PatchError(`Subpatch "${node.body}" is nested more than ${LIMITS.nesting} deep, the limit.`);
      }
      visit(body, path);
    }
  };
  try {
    visit(patch, []);
    return [];
  } catch (error) {
    if (error instanceof PatchError) return [...error.problems];
    throw error;
  }
}

const HOMES: Readonly<Record<string, readonly string[]>> = {
  inlet: ['subpatch', 'loop'],
  outlet: ['subpatch'],
  carry: ['loop'],
  collect: ['loop'],
  while: ['loop'],
};

/** Reports a boundary node that stands in the wrong kind of graph. */
export function misplacement(id: string, type: string, kind: string): Problem[] {
  const homes = own(HOMES, type);
  if (!homes || homes.includes(kind)) return [];
  return [nodeProblem(id, type, `it belongs directly inside a ${homes.join(' or a ')}.`)];
}

/** A control that leads nowhere is a loose end: a node that it named may have been replaced. */
export function controlProblems(graph: Graph, nodes: Declarations, prefix: string): Problem[] {
  return Object.entries(graph.controls ?? {}).flatMap(([name, targets]) =>
    targets.flatMap((target) => {
      const [id, param] = splitAddress(target);
      const report = (fault: string): Problem[] => [{ message: `Control "${prefix}${name}": ${fault}`, unwired: true }];
      if (!nodes.has(id)) return report(`there is no node "${id}".${suggest(id, nodes.keys())}`);
      const params = nodes.get(id)?.params;
      if (!params || own(params, param)) return [];
      return report(`"${id}" has no parameter "${param}".${suggest(param, Object.keys(params))}`);
    }),
  );
}
