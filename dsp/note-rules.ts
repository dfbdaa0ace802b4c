// Parts of the note-on and note-off rules of Robertson and Plumbley 2009, section 2.4.
import { MIDI_NOTES } from '../music/pitch-scale.ts';

const FIFTH = 7;
const TWELFTH = 19;

/** A partial must be among the peaks. A lone twelfth does not count where it may be the octave of the fifth. */
export function hasPartial(heard: Float32Array, midi: number, steps: Int32Array): boolean {
  for (let at = 1; at < steps.length && midi + steps[at] < MIDI_NOTES; at++) {
    if (heard[midi + steps[at]] > 0 && (steps[at] !== TWELFTH || !(heard[midi + FIFTH] > 0))) return true;
  }
  return false;
}

/** Eq. 4, in place. `medians` has the amplitude and the power of each note. */
export function learnMedians(
  medians: Float32Array,
  midi: number,
  amplitude: number,
  power: number,
  rate: number,
): void {
  medians[2 * midi] += rate * (amplitude - medians[2 * midi]);
  medians[2 * midi + 1] += rate * (power - medians[2 * midi + 1]);
}
