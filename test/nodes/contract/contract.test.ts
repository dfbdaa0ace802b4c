import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { PatchError } from '../../../graph-runtime/errors.ts';
import { mapValues } from '../../../graph-runtime/plan/plan.ts';
import { builtInNodes } from '../../../library/node-set.ts';
import { audioStream, runNode, samplesOf } from '../../support/harness.ts';
import { situationsOf } from './situations.ts';

/** Every number, text and typed array in a value. */
function* leavesOf(value) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) yield value;
  else for (const member of Object.values(value)) yield* leavesOf(member);
}

function isFiniteThroughout(value) {
  for (const leaf of leavesOf(value)) {
    if (ArrayBuffer.isView(leaf) ? !leaf.every(Number.isFinite) : typeof leaf === 'number' && !Number.isFinite(leaf))
      return false;
  }
  return true;
}

/** The same for equal streams, however their audio is chunked. */
function fingerprint(streams) {
  const hash = createHash('md5');
  const content = Object.values(streams).map((stream) =>
    stream.format.timing === 'samples' ? samplesOf(stream) : stream.packets,
  );
  for (const leaf of leavesOf(content)) hash.update(ArrayBuffer.isView(leaf) ? leaf : `${leaf};`);
  return hash.digest('hex');
}

const run = (node, { inputs, params, environment }, changes = {}) =>
  runNode(node, inputs, { ...params, ...changes }, environment);

/** `undefined` if the check before the run refuses it. A failure during the run is still thrown. */
async function runIfValid(node, situation, changes?) {
  return run(node, situation, changes).catch((error) => {
    if (!(error instanceof PatchError) || error.cause) throw error;
  });
}

/** Each situation that the node accepts, with its outputs. */
async function outcomes(node, sound) {
  const found = [];
  for await (const situation of situationsOf(node, sound)) {
    const before = fingerprint(situation.inputs);
    const outputs = await runIfValid(node, situation);
    if (outputs) found.push({ situation, outputs, before });
  }
  expect(found.length, `situations for ${node.type}: add test/nodes/contract/cases/${node.type}.ts`).toBeGreaterThan(0);
  return found;
}

function otherValues(spec, current) {
  if (spec.kind === 'toggle') return [!current];
  if (spec.kind === 'choice') return Object.keys(spec.choices).filter((choice) => choice !== current);
  if (spec.kind === 'text') return [spec.default, ''].filter((text) => text !== current);
  const values = [current * 2, current / 2, current * 10, current / 10, spec.min, (spec.min + spec.max) / 2, spec.max];
  return values
    .map((value) => (spec.integer ? Math.round(value) : value))
    .filter((value) => value !== current && value >= spec.min && value <= spec.max);
}

/** A parameter may count only live, or only under one choice of another. */
function variantsOf(node, situation, name) {
  const modes = Object.entries(node.params)
    .filter(([other, spec]) => other !== name && (spec.kind === 'choice' || spec.kind === 'toggle'))
    .flatMap(([other, spec]) =>
      otherValues(spec, situation.params[other] ?? spec.default).map((value) => ({ [other]: value })),
    );
  return [
    situation,
    { ...situation, environment: { ...situation.environment, live: true } },
    ...modes.map((mode) => ({ ...situation, params: { ...situation.params, ...mode } })),
  ];
}

async function hasEffect(node, name) {
  for await (const base of situationsOf(node, 'music')) {
    for (const situation of variantsOf(node, base, name)) {
      const outputs = await runIfValid(node, situation);
      if (!outputs) continue;
      for (const value of otherValues(node.params[name], situation.params[name] ?? node.params[name].default)) {
        const changed = await runIfValid(node, situation, { [name]: value });
        if (changed && fingerprint(changed) !== fingerprint(outputs)) return true;
      }
    }
  }
  return false;
}

describe.each(Object.entries(builtInNodes))('%s', (type, node) => {
  test('is declared under its file’s name, and explains itself', () => {
    expect(node.type).toBe(type);
    const members = [node.inputs, node.outputs, node.params].flatMap(Object.values);
    for (const text of [node.purpose, ...members.map((member) => member.description)]) expect(text).toMatch(/\S.*\.$/);
  });
  if (Object.keys(node.outputs).length === 0) return;

  test('gives finite values, frame for frame, whatever the chunk size, and leaves its inputs alone', async () => {
    for (const { situation, outputs, before } of await outcomes(node, 'music')) {
      expect(isFiniteThroughout(Object.values(outputs).map(({ packets }) => packets))).toBe(true);
      expect(fingerprint(situation.inputs)).toBe(before);
      const framed = Object.values(situation.inputs).filter(({ format }) => format.timing === 'frames');
      for (const { format, packets } of Object.values(outputs).filter((stream) => stream.format.timing === 'frames')) {
        expect(packets.map(({ index }) => index)).toEqual(packets.map((_, at) => at));
        const clock = framed.find((input) => input.format.hop === format.hop);
        if (clock) expect(packets.length).toBe(clock.packets.length);
      }
      const takesAudio = Object.values(situation.inputs).some(({ format }) => format.timing === 'samples');
      for (const chunk of takesAudio && !situation.environment.live ? [37, 100_000] : []) {
        const inputs = mapValues(situation.inputs, (stream) =>
          stream.format.timing === 'samples' ? audioStream(samplesOf(stream), stream.format.sampleRate, chunk) : stream,
        );
        expect(fingerprint(await run(node, { ...situation, inputs }))).toBe(fingerprint(outputs));
      }
    }
  });

  test('keeps no state from one run to the next', async () => {
    const { value: situation } = await situationsOf(node, 'music').next();
    expect(fingerprint(await run(node, situation))).toBe(fingerprint(await run(node, situation)));
  });

  if (!node.source) {
    test('finds nothing in silence', async () => {
      for (const { outputs } of await outcomes(node, 'silence')) {
        for (const { format, packets } of Object.values(outputs)) {
          expect(isFiniteThroughout(packets)).toBe(true);
          if (format.type === 'notes') expect(packets).toEqual([]);
          if (format.type === 'pitches') expect(packets.flatMap(({ data }) => data)).toEqual([]);
        }
      }
    });

    test('sends nothing but finite whole-recording values for an empty input', async () => {
      for (const { outputs } of await outcomes(node, 'empty')) {
        for (const { format, packets } of Object.values(outputs)) {
          expect(isFiniteThroughout(packets)).toBe(true);
          if (format.timing !== 'value') expect(packets).toEqual([]);
        }
      }
    });
  }

  test.each(Object.keys(node.params))('parameter %s has an effect', async (name) => {
    expect(await hasEffect(node, name)).toBe(true);
  });
});
