import { defineNode } from '../../graph-runtime/declare/node.ts';
import { createNodeSet } from '../../graph-runtime/declare/node-set.ts';
import { port, type Format, type Packet } from '../../graph-runtime/declare/port.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { PatchError } from '../../graph-runtime/errors.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { execute } from '../../graph-runtime/run/execute.ts';

export interface Stream {
  format: Format;
  packets: Packet<unknown>[];
}

/** A patch from rows of [id, type, { input: 'node.port' }, params]. A type of `subpatch:name` or `loop:name` has a body. */
export function patchOf(rows, rest = {}): Patch {
  const nodes = Object.fromEntries(
    rows.map(([id, kind, , params]) => {
      const [type, body] = kind.split(':');
      return [id, { type, ...(body && { body }), ...(params && { params }) }];
    }),
  );
  const wires = rows.flatMap(([id, , inputs = {}]) =>
    Object.entries(inputs).map(([name, from]) => ({ from, to: `${id}.${name}` })),
  );
  return { format: 'pitchpatch', version: 1, nodes, wires, ...rest };
}

export function graphOf(rows, rest = {}) {
  const { nodes, wires } = patchOf(rows);
  return { nodes, wires, ...rest };
}

/** Runs a plan, and gives what each of the named outputs sent. */
export async function record(plan, addresses: string[], options = {}): Promise<Record<string, Stream>> {
  const streams = Object.fromEntries(addresses.map((at) => [at, { format: plan.taps.get(at).format, packets: [] }]));
  const watchers = addresses.map((at) => ({
    tap: plan.taps.get(at),
    next: (packet) => streams[at].packets.push(packet),
  }));
  await execute(plan, { watchers, ...options });
  return streams;
}

/** A stream with one packet for each item, by default in frames 10 ms apart. */
export function streamOf(type: string, items: unknown[], format = {}): Stream {
  return {
    format: { type, timing: 'frames', sampleRate: 44100, hop: 441, ...format },
    packets: items.map((data, index) => ({ index, data })),
  };
}

export function audioStream(samples: Float32Array, sampleRate = 44100, chunk = 4096): Stream {
  const packets = [];
  for (let index = 0; index < samples.length; index += chunk)
    packets.push({ index, data: samples.slice(index, index + chunk) });
  return { format: { type: 'audio', timing: 'samples', sampleRate, hop: 1 }, packets };
}

export function samplesOf({ packets }: Stream) {
  const samples = new Float32Array(packets.reduce((length, { data }) => length + data.length, 0));
  packets.reduce((at, { data }) => (samples.set(data, at), at + data.length), 0);
  return samples;
}

export const dataOf = ({ packets }: Stream) => packets.map(({ data }) => data);

/** Runs one node on given streams, and gives its outputs by name. */
export async function runNode(node, inputs: Record<string, Stream>, params = {}, environment = {}) {
  const sources = Object.entries(inputs).map(([name, { format, packets }]) =>
    defineNode({
      type: `given-${name}`,
      family: 'test',
      purpose: 'Plays a recorded stream.',
      inputs: {},
      outputs: {
        out: port(
          node.inputs[name].types.find((type) => type.name === format.type),
          '',
        ),
      },
      params: {},
      formats: () => ({ out: format }),
      source: () => ({ out: () => packets }),
    }),
  );
  const wiring = Object.fromEntries(Object.keys(inputs).map((name) => [name, `given-${name}.out`]));
  const patch = patchOf([...sources.map(({ type }) => [type, type]), ['tested', node.type, wiring, params]]);
  const plan = planPatch(patch, createNodeSet([node, ...sources]), environment);
  if (plan.problems.length > 0) throw new PatchError(plan.problems);
  const names = Object.keys(node.outputs);
  const streams = await record(
    plan,
    names.map((name) => `tested.${name}`),
  );
  return Object.fromEntries(names.map((name) => [name, streams[`tested.${name}`]])) as Record<string, Stream>;
}

export function sine(hz: number, length: number, sampleRate = 44100, amplitude = 1) {
  return Float32Array.from({ length }, (_, at) => amplitude * Math.sin((2 * Math.PI * hz * at) / sampleRate));
}
