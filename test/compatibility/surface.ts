// The public surface, as a line for each thing that a program or a patch can rely on.
import { readFileSync } from 'node:fs';
import * as library from '../../cli/library.ts';
import { createProgram } from '../../cli/program.ts';
import { hashOf } from '../../graph-runtime/plan/hash.ts';
import { structureNodes } from '../../graph-runtime/plan/structure-nodes.ts';
import { nodeSetWith } from '../../library/node-set.ts';

export const SURFACE_FILE = new URL('released-surface.txt', import.meta.url);
export const releasedSurface = () => readFileSync(SURFACE_FILE, 'utf8').split('\n').filter(Boolean);

function* factsOfNode({ type, inputs, outputs, params }) {
  yield `node ${type} needs [${Object.keys(inputs).filter((name) => !inputs[name].optional)}]`;
  for (const [side, ports] of Object.entries({ input: inputs, output: outputs })) {
    for (const [name, port] of Object.entries(ports))
      for (const taken of port.types) yield `node ${type} ${side} ${name} ${taken.name}`;
  }
  for (const [name, spec] of Object.entries(params)) {
    const value = String(spec.default).length > 40 ? `#${hashOf(spec.default)}` : JSON.stringify(spec.default);
    yield `node ${type} param ${name} = ${value}${spec.kind === 'number' ? ` in ${spec.min}..${spec.max}` : ''}`;
    for (const choice of Object.keys(spec.choices ?? {})) yield `node ${type} param ${name} choice ${choice}`;
  }
}

/** Types leave no trace at run time, so they are read from the entry's text. */
function exportedTypes() {
  const entry = readFileSync(new URL('../../library/index.ts', import.meta.url), 'utf8');
  return [...entry.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, areTypes, names]) =>
    [...names.matchAll(areTypes ? /(\w+)/g : /\btype (\w+)/g)].map(([, name]) => name),
  );
}

export function* presentSurface() {
  for (const name of exportedTypes()) yield `export type ${name}`;
  for (const name of Object.keys(library)) yield `export ${name}`;
  for (const group of ['edits', 'param', 'portTypes'])
    for (const name of Object.keys(library[group])) yield `export ${group}.${name}`;
  for (const command of createProgram().commands) {
    yield `command ${command.name()}`;
    for (const { short, long, argChoices = [] } of command.options) {
      for (const flag of [short, long].filter(Boolean)) yield `command ${command.name()} ${flag}`;
      for (const choice of argChoices) yield `command ${command.name()} ${long} choice ${choice}`;
    }
  }
  for (const name of library.presetNames) {
    const { nodes, controls = {} } = library.preset(name);
    for (const id of Object.keys(nodes)) yield `preset ${name} node ${id}`;
    for (const control of Object.keys(controls)) yield `preset ${name} control ${control}`;
  }
  const nodeSet = nodeSetWith();
  for (const node of [...nodeSet.nodes.values(), ...structureNodes(nodeSet)]) yield* factsOfNode(node);
}
