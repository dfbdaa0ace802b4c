// Runs a patch as far as its learned combination, and stores the features beside the truth.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openAudio } from '../cli/audio-file.ts';
import { type FeatureLayout, featureByte, LOWEST_NOTE, NOTES } from '../dsp/network/model.ts';
import type { Format, FormatOf } from '../graph-runtime/declare/index.ts';
import type { AnyNode } from '../graph-runtime/declare/node-set.ts';
import { type Patch, splitAddress } from '../graph-runtime/document/patch.ts';
import { InputError } from '../graph-runtime/errors.ts';
import { createRun } from '../library/run.ts';
import type { vector } from '../nodes/ports.ts';
import { notesOf, type Example } from './truth.ts';

export function networkId(patch: Patch): string {
  const ids = Object.keys(patch.nodes).filter((id) => patch.nodes[id].type === 'learned-combination');
  if (ids.length === 1) return ids[0];
  throw new InputError(`The patch must have one learned-combination node at its top level, but has ${ids.length}.`);
}

/** Only the nodes behind the network's features. The network itself would refuse features that it does not know yet. */
export function featurePatch(patch: Patch): { patch: Patch; address: string } {
  const input = `${networkId(patch)}.features`;
  const address = patch.wires.find(({ to }) => to === input)?.from;
  if (!address) throw new InputError(`Nothing is wired to ${input}.`);
  const nodeOf = (end: string): string => splitAddress(end)[0];
  // The truth lies on the grid of A = 440 Hz, so the features must too. It also teaches the network detuned notes.
  const tuning = patch.wires.find(({ to }) => to === `${networkId(patch)}.tuning`)?.from;
  const untuned = patch.wires.filter(({ from }) => from !== tuning);
  const needed = new Set([nodeOf(address)]);
  for (const id of needed) for (const { from, to } of untuned) if (nodeOf(to) === id) needed.add(nodeOf(from));
  const nodes = Object.fromEntries([...needed].sort().map((id) => [id, { ...patch.nodes[id], note: undefined }]));
  const wires = untuned.filter(({ to }) => needed.has(nodeOf(to)));
  // Only the subpatches in use, so that a change to another one keeps the stored features and the checkpoint.
  const bodies = new Set(Object.values(nodes).map(({ body }) => body));
  const parts = Object.entries(patch.subpatches ?? {});
  for (const name of bodies)
    for (const [, part] of parts.filter(([other]) => other === name))
      for (const { body } of Object.values(part.nodes)) bodies.add(body);
  const subpatches = Object.fromEntries(parts.filter(([name]) => bodies.has(name)));
  return {
    patch: { format: patch.format, version: patch.version, nodes, wires, subpatches },
    address,
  };
}

function layoutOf(given: Format): FeatureLayout {
  const format = given as Format & FormatOf<typeof vector>;
  if (format.type !== 'vector' || format.firstMidi !== LOWEST_NOTE || format.rows < NOTES) {
    throw new InputError(`Features must be a vector with a row for each semitone from A0 to C8 or beyond.`);
  }
  return { columns: format.columns, rows: format.rows, hop: format.hop / format.sampleRate };
}

export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** Fills `folder` for training/fit. What is already there for the same patch and files is kept. */
export async function extractFeatures(
  fullPatch: Patch,
  examples: readonly Example[],
  folder: string,
  nodes: readonly AnyNode[] = [],
): Promise<void> {
  const { patch, address } = featurePatch(fullPatch);
  const recipe = digest([
    patch.nodes,
    patch.wires,
    Object.values(patch.subpatches ?? {}).map((part) => [part.nodes, part.wires]),
  ]);
  const wanted = new Set<string>();
  mkdirSync(folder, { recursive: true });
  for (const [count, example] of examples.entries()) {
    const stamps = [example.audio, ...example.truth].map((path) => [path, statSync(path).mtimeMs]);
    const name = `${String(count).padStart(6, '0')}-${digest([recipe, stamps])}`;
    const [featureFile, truthFile] = [`${name}.features`, `${name}.truth.json`];
    wanted.add(featureFile).add(truthFile);
    if (existsSync(join(folder, truthFile)) && nodes.length === 0) continue;

    const run = createRun(patch, await openAudio(example.audio), { nodes });
    const layout = layoutOf(run.format(address));
    const frames: Uint8Array[] = [];
    run.port<Float32Array>(address).subscribe(({ data }) => {
      const bytes = new Uint8Array(data.length);
      for (let at = 0; at < data.length; at++) bytes[at] = featureByte(data[at]);
      frames.push(bytes);
    });
    await run.start();
    writeFileSync(join(folder, 'format.json'), JSON.stringify(layout));
    writeFileSync(join(folder, featureFile), Buffer.concat(frames));
    writeFileSync(join(folder, truthFile), JSON.stringify(await notesOf(example)));
  }
  for (const file of readdirSync(folder)) {
    if (/^\d+-[\da-f]{16}\.(features|truth\.json)$/.test(file) && !wanted.has(file)) rmSync(join(folder, file));
  }
}
