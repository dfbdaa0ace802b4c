import { InputError } from '../../graph-runtime/errors.ts';
import { hzToMidi, MIDI_NOTES } from '../../music/pitch-scale.ts';
import type { PitchUnit } from './options.ts';

const offSemitone = (midi: number): number => Math.abs(midi - Math.round(midi));
const onScale = (hz: number): boolean => offSemitone(hzToMidi(hz)) < 0.005;

/** Several pitches that are much better in tune as MIDI numbers than as frequencies. */
function inTuneAsMidi(values: readonly number[]): boolean {
  const lead = values.reduce((sum, value) => sum + offSemitone(hzToMidi(value)) - 2 * offSemitone(value), 0);
  return lead > 0 && new Set(values.map(Math.round)).size >= 4;
}

/** The unit of pitches that no header explains. `namedMirex`: the file's name says that it is in a MIREX format. */
export function findPitchUnit(values: readonly number[], namedMirex: boolean, chosen?: PitchUnit): PitchUnit {
  if (values.length === 0) return 'hz';
  const high = values.filter((value) => value >= MIDI_NOTES);
  // One slip among whole MIDI numbers should not turn them all into Hz.
  const whole = values.every(Number.isInteger);
  if (high.length > (whole ? values.length / 20 : 0)) return 'hz';
  // A MIREX name promises Hz, but people do save MIDI numbers under one.
  if (namedMirex && (values.every(onScale) || (!whole && !inTuneAsMidi(values)))) return 'hz';
  if (chosen) return chosen;
  if (!whole && values.every(onScale)) return 'hz';
  throw new InputError(
    `pitches such as ${values[0]} could be Hz or MIDI numbers. ` +
      'Settle it with --pitch-unit hz or --pitch-unit midi, or with a header that names the column "hz" or "midi".',
  );
}
