// The node set in words, for `pitchpatch nodes` and the reference page.
import type { AnyNode, NodeSet } from '../graph-runtime/declare/node-set.ts';
import { describeRange, type Param } from '../graph-runtime/declare/param.ts';
import type { Port } from '../graph-runtime/declare/port.ts';
import { quote } from '../graph-runtime/errors.ts';
import { structureNodes } from '../graph-runtime/plan/structure-nodes.ts';
import { presetFiles } from './presets.ts';

/** In the order in which a signal meets them. Other families follow. */
const FAMILY_ORDER = ['host', 'signal', 'spectrum', 'lag', 'peaks', 'salience', 'learned', 'tracking', 'glue', 'score'];

const MOST_TYPES_NAMED = 6;

export function describeFamilies(nodeSet: NodeSet): [family: string, nodes: AnyNode[]][] {
  const nodes = [...nodeSet.nodes.values(), ...structureNodes(nodeSet)];
  return [...new Set([...FAMILY_ORDER, ...nodes.map(({ family }) => family)])]
    .map((family): [string, AnyNode[]] => [family, nodes.filter((node) => node.family === family)])
    .filter(([, members]) => members.length > 0);
}

export function describePort({ types, sameAs, optional }: Port): string {
  const names = types.length > MOST_TYPES_NAMED ? 'several' : types.map(({ name }) => name).join(', ');
  return `${sameAs === undefined ? names : `as "${sameAs}"`}${optional ? ' (optional)' : ''}`;
}

export function describeParam(spec: Param): { shownDefault: string; range: string; meaning: string[] } {
  const shownDefault = spec.kind === 'text' ? quote(spec.default) : String(spec.default);
  if (spec.kind === 'number') {
    const range = `${spec.min} to ${spec.max}${spec.unit ? ` ${spec.unit}` : ''}${spec.integer ? ', whole' : ''}`;
    return { shownDefault, range, meaning: [spec.description, `Too low: ${spec.tooLow}`, `Too high: ${spec.tooHigh}`] };
  }
  const choices = spec.kind === 'choice' ? Object.entries(spec.choices) : [];
  const meanings = choices.length > MOST_TYPES_NAMED ? [] : choices.map(([name, text]) => `${name}: ${text}`);
  return { shownDefault, range: describeRange(spec), meaning: [spec.description, ...meanings] };
}

export function presetsUsing(type: string): string[] {
  return presetFiles.filter(({ text }) => text.includes(`{ "type": "${type}"`)).map(({ name }) => name);
}
