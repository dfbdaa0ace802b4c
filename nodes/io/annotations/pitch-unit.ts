import { InputError } from '../../../graph-runtime/errors.ts';
import { hzToMidi, MIDI_NOTES } from '../../dsp/pitch-scale.ts';
import type { PitchUnit } from './options.ts';

const onScale = (hz: number): boolean => Math.abs(hzToMidi(hz) - Math.round(hzToMidi(hz))) < 0.005;

/** The unit of pitches that no header explains. `namedMirex`: the file's name says that it is in a MIREX format. */
export function findPitchUnit(values: readonly number[], namedMirex: boolean, chosen?: PitchUnit): PitchUnit {
  if (values.length === 0) return 'hz';
  const high = values.filter((value) => value >= MIDI_NOTES);
  // One slip among whole MIDI numbers should not turn them all into Hz.
  const whole = values.every(Number.isInteger);
  if (high.length > (whole ? values.length / 20 : 0)) return 'hz';
  // People do save MIDI numbers under a MIREX name, but those are whole, and seldom the frequencies of notes.
  if (values.every(onScale) ? namedMirex || !whole : namedMirex && !whole) return 'hz';
  if (chosen) return chosen;
  throw new InputError(
    `pitches such as ${values[0]} could be Hz or MIDI numbers. ` +
      'Settle it with --pitch-unit hz or --pitch-unit midi, or with a header that names the column "hz" or "midi".',
  );
}
