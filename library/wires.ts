import { splitAddress, type Wire } from '../graph-runtime/document/patch.ts';

/** The node of `node.port` or `node.param`. */
export const nodeOf = (address: string): string => splitAddress(address)[0];

/** For each wired input of a node, the output that feeds it. */
export function sourcesOf(wires: readonly Wire[], id: string): Record<string, string> {
  return Object.fromEntries(
    wires.filter(({ to }) => nodeOf(to) === id).map(({ from, to }) => [splitAddress(to)[1], from]),
  );
}
