// How one patch differs from another, in words.
import type { NodeSet } from '../graph-runtime/declare/node-set.ts';
import { own, type Graph, type Patch, type PatchNode } from '../graph-runtime/document/patch.ts';
import { quote } from '../graph-runtime/errors.ts';
import { bodyOf, describeNode } from '../graph-runtime/plan/describe-node.ts';
import { LIMITS } from '../graph-runtime/limits.ts';
import { nodeOf } from './wires.ts';

const kindOf = ({ type, body }: PatchNode): string => body ?? type;

/** One line for each change that matters to the result. Titles, notes and positions do not. */
export function describeChanges(before: Patch, after: Patch, nodeSet: NodeSet): string[] {
  function valueChanges(path: string, old: PatchNode, node: PatchNode): string[] {
    const [was, is] = [describeNode(old, before, nodeSet), describeNode(node, after, nodeSet)];
    return Object.keys({ ...old.params, ...node.params }).flatMap((name) => {
      const from = own(old.params, name) ?? own(was?.params, name)?.default;
      const to = own(node.params, name) ?? own(is?.params, name)?.default;
      return from === to || from === undefined || to === undefined
        ? []
        : `Set ${path}.${name} from ${quote(from)} to ${quote(to)}`;
    });
  }

  function compare(first: Graph, second: Graph, prefix: string): string[] {
    const isGone = (id: string): boolean => !own(second.nodes, id);
    const removed = Object.keys(first.nodes).filter((id) => isGone(id) && first.nodes[id].type !== 'comment');
    const rest = Object.entries(second.nodes).flatMap(([id, node]): string[] => {
      const [path, old] = [prefix + id, own(first.nodes, id)];
      const wiresInto = ({ wires }: Graph): Graph['wires'] => wires.filter(({ to }) => nodeOf(to) === id);
      if (node.type === 'comment') return [];
      if (!old) {
        const sources = [...new Set(wiresInto(second).map(({ from }) => nodeOf(from)))].join(' and ');
        return [`Add ${path}${kindOf(node) === id ? '' : ` (${kindOf(node)})`}${sources && `, after ${sources}`}`];
      }
      if (old.type !== node.type) return [`Replace ${path} (${kindOf(old)}) by ${kindOf(node)}`];
      const [oldBody, body] = [bodyOf(old, before), bodyOf(node, after)];
      const isShallow = prefix.split('/').length <= LIMITS.nesting;
      const sourceIn = (graph: Graph, to: string): string | undefined =>
        graph.wires.find((wire) => wire.to === to)?.from;
      const inputs = new Set([...wiresInto(first), ...wiresInto(second)].map(({ to }) => to));
      return [
        ...[...inputs].flatMap((to) => {
          const from = sourceIn(second, to);
          return from === sourceIn(first, to)
            ? []
            : from === undefined
              ? `Unwire ${prefix}${to}`
              : `Wire ${from} to ${prefix}${to}`;
        }),
        ...(Boolean(old.bypass) === Boolean(node.bypass)
          ? []
          : [`${node.bypass ? 'Bypass' : 'Stop bypassing'} ${path}`]),
        ...valueChanges(path, old, node),
        ...(oldBody && body && oldBody !== body && isShallow ? compare(oldBody, body, `${path}/`) : []),
      ];
    });
    return [...removed.map((id) => `Remove ${prefix}${id}`), ...rest];
  }
  return compare(before, after, '');
}
