// Finds realistic inputs for any node: first where the presets use it, then a stock stream of each input's type.
//
// A node that needs more gets a file cases/<type>.ts. Its default export is a list of extra situations, each
// `{ params?, bindings?, live?, inputs?: (stock) => ({ port: stream }) }`, where `stock` has a stream of each type,
// and all streams of robertson-2009 and pertusa-2008 as `tracked` and `searched`.
import { mapValues, nodeSteps } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { synthesise } from '../../../library/demo.ts';
import { nodeSetWith } from '../../../library/node-set.ts';
import { preset, presetNames } from '../../../library/presets.ts';
import { record, type Stream } from '../../support/harness.ts';

const SCORE = '0 0.5 A2 E4; 0.1 0.35 C#5; 0.55 0.07 G5; 0.6 0.5 D3 301Hz F#4 A4; 1.15 0.25 D3';

const played = synthesise({ score: SCORE, noise: 0.004, decay: 12 });
const music = [...played.audio.open()].map((chunk) => chunk.map((sample) => sample + 0.01));
const SOUNDS = { music, silence: music.slice(0, 4).map((chunk) => new Float32Array(chunk.length)), empty: [] };
export type Sound = keyof typeof SOUNDS;

export interface Situation {
  inputs: Record<string, Stream>;
  params: object;
  environment: { bindings: object; live?: boolean };
}

const nodeSet = nodeSetWith();
const cases = import.meta.glob('./cases/*.ts', { eager: true, import: 'default' });
const bindingsFor = (sound: Sound) => ({
  audio: { sampleRate: 44100, open: () => SOUNDS[sound] },
  truth: { notes: played.notes },
});
const planOf = (name: string, sound: Sound) => planPatch(preset(name), nodeSet, { bindings: bindingsFor(sound) });
const recordings = new Map();

function recordingOf(name: string, sound: Sound): Promise<Record<string, Stream>> {
  const key = `${name} ${sound}`;
  if (!recordings.has(key)) {
    const plan = planOf(name, sound);
    recordings.set(key, record(plan, [...plan.taps.keys()]));
  }
  return recordings.get(key);
}

const STOCK = {
  audio: 'prepare.audio',
  frames: 'frames.frames',
  spectrum: 'spectrum.spectrum',
  filterbank: 'bands.weights',
  lag: 'acf.lag',
  peaks: 'peaks.peaks',
  'lag-peaks': 'lag-peaks.peaks',
  candidates: 'spectral-salience.candidates',
  semitones: 'spectral-semitones.semitones',
  pitches: 'threshold.pitches',
  notes: 'notes.notes',
  value: 'prepare/power.power',
};

async function stockOf(sound: Sound) {
  const streams = await recordingOf('kraft-2015', sound);
  const tracked = await recordingOf('robertson-2009', sound);
  return {
    ...mapValues(STOCK, (address) => streams[address]),
    tracked,
    searched: await recordingOf('pertusa-2008', sound),
  };
}

const stepsByPreset = presetNames.map((name) => ({ name, steps: nodeSteps(planOf(name, 'empty')) }));

/** Lazily, because most checks are settled by the first. */
export async function* situationsOf(node, sound: Sound): AsyncGenerator<Situation> {
  const environment = { bindings: bindingsFor(sound) };
  const seen = new Set();
  for (const { name, steps } of stepsByPreset) {
    for (const step of steps.filter(({ definition }) => definition === node)) {
      const key = JSON.stringify([step.setupKey, mapValues(step.inputs, (tap) => tap.key)]);
      if (seen.has(key)) continue;
      seen.add(key);
      const streams = await recordingOf(name, sound);
      yield { inputs: mapValues(step.inputs, (tap) => streams[tap.address]), params: step.params, environment };
    }
  }
  const stock = await stockOf(sound);
  const stocked = (name: string, nth = 0) => {
    const streams = node.inputs[name].types.map((type) => stock[type.name]).filter(Boolean);
    return streams[nth] ?? streams[0];
  };
  const stockInputs = (withOptional: boolean, nth = 0) =>
    Object.fromEntries(
      Object.keys(node.inputs)
        .filter((name) => !node.inputs[name].optional || (withOptional && stocked(name)))
        .map((name) => [name, stocked(name, nth)]),
    );
  for (const { params = {}, inputs, bindings, live } of cases[`./cases/${node.type}.ts`] ?? []) {
    const given = { ...stockInputs(false), ...inputs?.(stock) };
    yield { inputs: given, params, environment: { bindings: { ...environment.bindings, ...bindings }, live } };
  }
  if (Object.values(stockInputs(false)).includes(undefined)) return;
  const typeCounts = Object.values(node.inputs).map((input) => input.types.length);
  for (let nth = 0; nth < Math.max(1, ...typeCounts); nth++)
    yield { inputs: stockInputs(false, nth), params: {}, environment };
  if (Object.values(node.inputs).some((input) => input.optional))
    yield { inputs: stockInputs(true), params: {}, environment };
}
