// The note-on and note-off rules of Robertson and Plumbley 2009, section 2.4.
import { MIDI_NOTES } from '../music/pitch-scale.ts';
import { PARTIAL_STEPS } from './partial-weights.ts';

const FIFTH = 7;
const TWELFTH = 19;

export interface RuleSettings {
  readonly onPower: number;
  readonly onAmplitude: number;
  readonly offPower: number;
  readonly startingAmplitude: number;
  readonly startingPower: number;
  readonly medianRate: number;
}

/** A partial must be among the peaks. A lone twelfth does not count where it may be the octave of the fifth. */
export function hasPartial(heard: Float32Array, midi: number): boolean {
  const isPeak = (step: number): boolean => midi + step < MIDI_NOTES && heard[midi + step] > 0;
  return PARTIAL_STEPS.some((step) => step > 0 && isPeak(step) && (step !== TWELFTH || !isPeak(FIFTH)));
}

export class NoteRules {
  /** For each note, the running medians of its amplitude and its power. */
  readonly medians: Float32Array;
  readonly #settings: RuleSettings;

  constructor(settings: RuleSettings) {
    const starts = [settings.startingAmplitude, settings.startingPower];
    this.#settings = settings;
    this.medians = Float32Array.from({ length: 2 * MIDI_NOTES }, (_, at) => starts[at % 2]);
  }

  isLoudEnough(midi: number, amplitude: number, power: number): boolean {
    const { onAmplitude, onPower } = this.#settings;
    return amplitude > onAmplitude * this.medians[2 * midi] && power > onPower * this.medians[2 * midi + 1];
  }

  ends(midi: number, power: number): boolean {
    return power <= this.#settings.offPower * this.medians[2 * midi + 1];
  }

  /** Eq. 4. */
  learn(midi: number, amplitude: number, power: number): void {
    const { medianRate } = this.#settings;
    this.medians[2 * midi] += medianRate * (amplitude - this.medians[2 * midi]);
    this.medians[2 * midi + 1] += medianRate * (power - this.medians[2 * midi + 1]);
  }
}
