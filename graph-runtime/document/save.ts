import type { Graph, Patch, PatchNode } from './patch.ts';

const loadedText = new WeakMap<Patch, string>();

/** Lets a patch that nobody has edited be saved as it was written, with its spacing and comments. */
export function rememberText(patch: Patch, text: string): void {
  loadedText.set(patch, text);
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = membersOf(value, inline);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

function membersOf<Value>(record: object, write: (value: Value) => string): string[] {
  return Object.entries(record as Record<string, Value | undefined>).flatMap(([key, value]) =>
    value === undefined ? [] : [`${JSON.stringify(key)}: ${write(value)}`],
  );
}

function block(open: string, lines: readonly string[], close: string): string {
  return lines.length === 0 ? open + close : `${open}\n  ${lines.join(',\n').replaceAll('\n', '\n  ')}\n${close}`;
}

function recordBlock<Value>(record: Readonly<Record<string, Value>>, write: (value: Value) => string): string {
  return block('{', membersOf(record, write), '}');
}

function writeNode({ type, body, params, bypass, note }: PatchNode): string {
  return inline({ type, body, params, bypass, note });
}

function graphLines({ title, description, controls, nodes, wires, layout, groups }: Graph): string[] {
  const wireLines = wires.map(({ from, to }) => inline({ from, to }));
  const sections = {
    controls: controls && recordBlock(controls, inline),
    nodes: recordBlock(nodes, writeNode),
    wires: block('[', wireLines, ']'),
    layout: layout && recordBlock(layout, inline),
    groups: groups && block('[', groups.map(inline), ']'),
  };
  return [...membersOf({ title, description }, inline), ...membersOf(sections, String)];
}

/** A patch file's text: a line for each node, wire and position, so that a small edit gives a small diff. */
export function stringifyPatch(patch: Patch): string {
  const loaded = loadedText.get(patch);
  if (loaded !== undefined) return loaded;
  const { $schema, format, version } = patch;
  const subpatches = patch.subpatches && recordBlock(patch.subpatches, (graph) => block('{', graphLines(graph), '}'));
  const lines = [
    ...membersOf({ $schema, format, version }, inline),
    ...graphLines(patch),
    ...membersOf({ subpatches }, String),
  ];
  return `${block('{', lines, '}')}\n`;
}
