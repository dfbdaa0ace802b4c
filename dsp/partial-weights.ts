// The learned weights W of Robertson and Plumbley 2009, sections 2.3 to 2.5.
import { MIDI_NOTES } from '../music/pitch-scale.ts';

/** h: semitones from a fundamental to each of its first partials. */
export const PARTIAL_STEPS = [0, 12, 19, 24, 28, 31];
const [, SECOND, THIRD, FOURTH, FIFTH, SIXTH] = PARTIAL_STEPS;
const PARTIALS = PARTIAL_STEPS.length;
const STARTING_WEIGHTS = [1, 0.5, 0.3, 0.2, 0.15, 0.1];

/** An array of amplitudes this long has every partial of every note. */
export const NOTES_AND_PARTIALS = MIDI_NOTES + PARTIAL_STEPS[PARTIALS - 1];

export interface WeightSettings {
  /** Semitones on each side of a note that learn with it. */
  readonly spread: number;
  readonly maxWeight: number;
  /** How many observations the starting weights count for. */
  readonly prior: number;
}

export class PartialWeights {
  /** A row of partials for each note. */
  readonly table = Float32Array.from({ length: MIDI_NOTES * PARTIALS }, (_, at) => STARTING_WEIGHTS[at % PARTIALS]);
  readonly #observations: Float64Array;
  readonly #settings: WeightSettings;

  constructor(settings: WeightSettings) {
    this.#settings = settings;
    this.#observations = new Float64Array(MIDI_NOTES).fill(settings.prior);
  }

  /** Eq. 1. */
  power(amplitudes: Float32Array, midi: number): number {
    const { table } = this;
    const row = midi * PARTIALS;
    // Written out, since it runs for every note of every frame.
    return (
      table[row] * amplitudes[midi] +
      table[row + 1] * amplitudes[midi + SECOND] +
      table[row + 2] * amplitudes[midi + THIRD] +
      table[row + 3] * amplitudes[midi + FOURTH] +
      table[row + 4] * amplitudes[midi + FIFTH] +
      table[row + 5] * amplitudes[midi + SIXTH]
    );
  }

  /** Eq. 3: adds an observation to the mean weights of a note and its neighbours. */
  learn(amplitudes: Float32Array, midi: number): void {
    const { spread, maxWeight } = this.#settings;
    for (let note = Math.max(0, midi - spread); note <= Math.min(MIDI_NOTES - 1, midi + spread); note++) {
      const count = ++this.#observations[note];
      for (let partial = 1; partial < PARTIALS; partial++) {
        const observed = Math.min(maxWeight, amplitudes[midi + PARTIAL_STEPS[partial]] / amplitudes[midi]);
        this.table[note * PARTIALS + partial] += (observed - this.table[note * PARTIALS + partial]) / count;
      }
    }
  }

  /** Eq. 5, in place. A weight that left too much or took too much moves by `step`, for the neighbours too. */
  subtract(amplitudes: Float32Array, midi: number, step: number): void {
    const { spread, maxWeight } = this.#settings;
    const first = Math.max(0, midi - spread);
    const last = Math.min(MIDI_NOTES - 1, midi + spread);
    for (let partial = 1; partial < PARTIALS; partial++) {
      const at = midi + PARTIAL_STEPS[partial];
      const rest = amplitudes[at] - this.table[midi * PARTIALS + partial] * amplitudes[midi];
      amplitudes[at] = Math.max(0, rest);
      const change = step * Math.sign(rest);
      for (let cell = first * PARTIALS + partial; cell <= last * PARTIALS + partial; cell += PARTIALS) {
        this.table[cell] = Math.max(0, Math.min(maxWeight, this.table[cell] + change));
      }
    }
    amplitudes[midi] = 0;
  }
}
