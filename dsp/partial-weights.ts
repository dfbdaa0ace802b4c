// The learned weights W of Robertson and Plumbley 2009, sections 2.3 to 2.5. A table has a row of partials for each note.
import { MIDI_NOTES } from '../music/pitch-scale.ts';

/** h: semitones from a fundamental to each of its first partials: 0, 12, 19, 24, 28, 31 and so on. */
export function partialSteps(count: number): Int32Array {
  return Int32Array.from({ length: count }, (_, at) => Math.round(12 * Math.log2(at + 1)));
}

export interface WeightSettings {
  /** Semitones on each side of a note that learn with it. */
  readonly spread: number;
  readonly maxWeight: number;
}

const amplitudeAt = (amplitudes: Float32Array, midi: number): number => (midi < MIDI_NOTES ? amplitudes[midi] : 0);

/** Eq. 1. */
export function powerOf(amplitudes: Float32Array, table: Float32Array, steps: Int32Array, midi: number): number {
  const row = midi * steps.length;
  let sum = 0;
  for (let at = 0; at < steps.length && midi + steps[at] < MIDI_NOTES; at++) {
    sum += table[row + at] * amplitudes[midi + steps[at]];
  }
  return sum;
}

/** Eq. 1 for all notes from `first` up. Few notes have an amplitude, so each adds to those of which it is a partial. */
export function addPowers(
  amplitudes: Float32Array,
  table: Float32Array,
  steps: Int32Array,
  first: number,
  powers: Float32Array,
): void {
  const partials = steps.length;
  for (let peak = first; peak < MIDI_NOTES; peak++) {
    const amplitude = amplitudes[peak];
    if (amplitude === 0) continue;
    for (let at = 0; at < partials && peak - steps[at] >= first; at++) {
      const midi = peak - steps[at];
      powers[midi] += table[midi * partials + at] * amplitude;
    }
  }
}

/** Eq. 3, in place: adds an observation to the mean weights of a note and its neighbours. */
export function learnWeights(
  amplitudes: Float32Array,
  table: Float32Array,
  steps: Int32Array,
  midi: number,
  counts: Float32Array,
  { spread, maxWeight, prior }: WeightSettings & { readonly prior: number },
): void {
  const partials = steps.length;
  for (let note = Math.max(0, midi - spread); note <= Math.min(MIDI_NOTES - 1, midi + spread); note++) {
    const count = prior + ++counts[note];
    for (let at = 1; at < partials; at++) {
      const observed = Math.min(maxWeight, amplitudeAt(amplitudes, midi + steps[at]) / amplitudes[midi]);
      table[note * partials + at] += (observed - table[note * partials + at]) / count;
    }
  }
}

/** Eq. 5, in place. A weight that left too much or took too much moves by `nudge`, for the neighbours too. */
export function subtractPartials(
  amplitudes: Float32Array,
  table: Float32Array,
  steps: Int32Array,
  midi: number,
  nudge: number,
  { spread, maxWeight }: WeightSettings,
): void {
  const partials = steps.length;
  const first = Math.max(0, midi - spread);
  const last = Math.min(MIDI_NOTES - 1, midi + spread);
  for (let at = 1; at < partials; at++) {
    const place = midi + steps[at];
    const rest = amplitudeAt(amplitudes, place) - table[midi * partials + at] * amplitudes[midi];
    if (place < MIDI_NOTES) amplitudes[place] = Math.max(0, rest);
    const change = nudge * Math.sign(rest);
    for (let cell = first * partials + at; cell <= last * partials + at; cell += partials) {
      const weight = table[cell] + change;
      table[cell] = weight < 0 ? 0 : weight > maxWeight ? maxWeight : weight;
    }
  }
  amplitudes[midi] = 0;
}
