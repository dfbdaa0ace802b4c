import { createAllocator } from '../../dsp/allocator.ts';
import { ACTIVATION_UNIT, lookAheadFrames, LOWEST_NOTE, type Model, NOTES } from '../../dsp/network/model.ts';
import { Network } from '../../dsp/network/network.ts';
import { defineNode, optionalPort, param, port, type FormatOf } from '../../graph-runtime/declare/index.ts';
import { own } from '../../graph-runtime/document/patch.ts';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { MIDI_NOTES, STANDARD_TUNING_HZ } from '../../music/pitch-scale.ts';
import { semitones, value, vector } from '../ports.ts';
import { weights as live1 } from './models/live-1.ts';
import { weights as live2 } from './models/live-2.ts';
import { weights as transcribe1 } from './models/transcribe-1.ts';
import { weights as transcribe2 } from './models/transcribe-2.ts';
import { parseModel } from './parse-model.ts';

// A released model never changes, because saved patches name it. A better one gets the next number.
const SHIPPED: Readonly<Record<string, string>> = {
  'transcribe-1': transcribe1,
  'transcribe-2': transcribe2,
  'live-1': live1,
  'live-2': live2,
};
/** Characters. Shorter text must have been meant as a name. */
const SHORTEST_WEIGHTS = 100;
/** Below these log-odds a likelihood counts as 0, which spares the work for most notes. */
const NEGLIGIBLE = -5;

interface Choice {
  readonly params: { readonly model: string };
  readonly reject: (param: string, fault: string) => never;
}

let latest: { text: string; model: Model } | undefined;

function modelOf({ params, reject }: Choice): Model {
  const text = own(SHIPPED, params.model) ?? params.model;
  if (text.length < SHORTEST_WEIGHTS) {
    const names = Object.keys(SHIPPED).join(', ');
    reject('model', `must be ${names} or the weights that training writes, but is ${quote(text)}.`);
  }
  try {
    if (latest?.text !== text) latest = { text, model: parseModel(text) };
    return latest.model;
  } catch (error) {
    if (error instanceof InputError) reject('model', `holds weights that cannot be used: ${error.message}.`);
    throw error;
  }
}

function mismatchOf({ features: wanted }: Model, given: FormatOf<typeof vector>): string | undefined {
  const missing = wanted.columns.filter((column) => !given.columns.includes(column));
  const unknown = given.columns.filter((column) => !wanted.columns.includes(column));
  const hop = given.hop / given.sampleRate;
  const milliseconds = (seconds: number): string => `${Number((1000 * seconds).toFixed(2))} ms`;
  if (missing.length > 0) return `lacks the columns ${missing.join(', ')}`;
  if (unknown.length > 0) return `has the extra columns ${unknown.join(', ')}`;
  if (given.columns.join() !== wanted.columns.join())
    return `must have its columns in the order ${wanted.columns.join(', ')}`;
  if (given.rows !== wanted.rows || given.firstMidi !== LOWEST_NOTE) return `must have ${wanted.rows} rows, from A0`;
  if (Math.abs(hop / wanted.hop - 1) > 0.05)
    return `has a frame every ${milliseconds(hop)}, not every ${milliseconds(wanted.hop)}`;
  return undefined;
}

export default defineNode({
  type: 'learned-combination',
  family: 'learned',
  purpose:
    'Combines features into the likelihood that each note sounds, and that it starts, with a small trained network.',
  details:
    'Spectrum and autocorrelation make opposite errors. Kraft and Zölzer (2015) multiply the two; this node has learned ' +
    'how to weigh them, with the harmonics, the rival notes and the neighbouring frames. It covers A0 to C8. ' +
    'A model works only with the features that it was trained on.',
  inputs: {
    features: port(vector, 'A row for each semitone from A0, with values from 0 to 1.'),
    tuning: optionalPort(value, "The frequency of A4 on the features' grid; 440 Hz if unwired."),
  },
  outputs: {
    semitones: port(semitones, 'The likelihood that each note sounds, from 0 to 1, and its frequency.'),
    onsets: port(semitones, 'The likelihood that each note starts.'),
  },
  params: {
    model: param.text({
      description:
        'A shipped model, or the weights that training writes. transcribe-1 and transcribe-2 suit the features of the ' +
        'preset transcribe, and live-1 and live-2 those of the preset live.',
      default: 'transcribe-1',
    }),
  },
  formats(context) {
    const mismatch = mismatchOf(modelOf(context), context.formats.features);
    if (mismatch) {
      const remedy = 'Wire the features that it was trained on, or train a model for these.';
      context.reject('features', `does not suit the model: it ${mismatch}. ${remedy}`);
    }
    return {};
  },
  lookAhead(context) {
    const { hop, sampleRate } = context.formats.features;
    return (lookAheadFrames(modelOf(context)) * hop) / sampleRate;
  },
  stepwise(context, emit) {
    const model = modelOf(context);
    const network = new Network(model);
    const delay = lookAheadFrames(model);
    const lowest = NEGLIGIBLE * ACTIVATION_UNIT;
    const allocate = createAllocator(MIDI_NOTES);
    const likelihood = (output: number): number => 1 / (1 + Math.exp(-output / ACTIVATION_UNIT));
    const { width } = model.layers[model.layers.length - 1];
    let tuningHz = STANDARD_TUNING_HZ;
    let pushed = 0;
    let latestIndex = -1;

    function push(features: Float32Array, index: number): void {
      const outputs = network.push(features);
      if (pushed++ < delay) return;
      const sounds = allocate();
      const starts = allocate();
      const hz = allocate();
      for (let row = 0, midi = LOWEST_NOTE; row < NOTES; row++, midi++) {
        if (outputs[row * width] < lowest && outputs[row * width + 1] < lowest) continue;
        sounds[midi] = likelihood(outputs[row * width]);
        starts[midi] = likelihood(outputs[row * width + 1]);
        const detune = Math.max(-1, Math.min(1, outputs[row * width + 2] / ACTIVATION_UNIT));
        hz[midi] = tuningHz * Math.exp(((midi + detune - 69) * Math.LN2) / 12);
      }
      emit.semitones({ salience: sounds, hz }, index - delay);
      emit.onsets({ salience: starts, hz }, index - delay);
    }

    return borrowing({
      next({ features, tuning }, { index }) {
        if (tuning !== undefined && tuning > 0) tuningHz = tuning;
        push(features, (latestIndex = index));
      },
      end() {
        const silence = new Float32Array(model.features.rows * model.features.columns.length);
        for (let frame = 1; frame <= delay; frame++) push(silence, latestIndex + frame);
      },
    });
  },
});
