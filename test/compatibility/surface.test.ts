// Whatever was released must keep working. At a release, `RECORD_SURFACE=1 npm test` adds what is new to the list.
// Lines are never taken out of it, except to widen a range.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../cli/library.ts';
import { createProgram } from '../../cli/program.ts';
import { hashOf } from '../../graph-runtime/plan/hash.ts';
import { structureNodes } from '../../graph-runtime/plan/structure-nodes.ts';
import { nodeSetWith } from '../../library/node-set.ts';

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

function* facts() {
  for (const name of Object.keys(library)) yield `export ${name}`;
  for (const group of ['edits', 'param', 'portTypes'])
    for (const name of Object.keys(library[group])) yield `export ${group}.${name}`;
  for (const command of createProgram().commands) {
    yield `command ${command.name()}`;
    for (const { short, long } of command.options)
      for (const flag of [short, long].filter(Boolean)) yield `command ${command.name()} ${flag}`;
  }
  for (const name of library.presetNames) {
    const { nodes, controls = {} } = library.preset(name);
    for (const id of Object.keys(nodes)) yield `preset ${name} node ${id}`;
    for (const control of Object.keys(controls)) yield `preset ${name} control ${control}`;
  }
  const nodeSet = nodeSetWith();
  for (const node of [...nodeSet.nodes.values(), ...structureNodes(nodeSet)]) yield* factsOfNode(node);
}

test('every released export, flag, preset, node, port, parameter and default is still there', () => {
  const file = new URL('released-surface.txt', import.meta.url);
  const released = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  const present = new Set(facts());
  if (process.env.RECORD_SURFACE) writeFileSync(file, `${[...new Set([...released, ...present])].sort().join('\n')}\n`);
  else expect(released.length).toBeGreaterThan(0);
  expect(released.filter((fact) => !present.has(fact))).toEqual([]);
});
