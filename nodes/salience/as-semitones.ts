// Lets a stage take salience in any of its three forms.
import { createAllocator } from '../../dsp/allocator.ts';
import type { Candidate } from '../../dsp/peaks.ts';
import { optionalPort } from '../../graph-runtime/declare/index.ts';
import type { Pitch } from '../../music/notes.ts';
import { hzToMidi, MIDI_NOTES, midiToHz, STANDARD_TUNING_HZ } from '../../music/pitch-scale.ts';
import { candidates, pitches, semitones, value, type Semitones } from '../ports.ts';

export const salienceTypes = [semitones, candidates, pitches];

/** Every node that rounds frequencies to notes has this input. */
export const tuningInput = optionalPort(value, 'The frequency of A4, for rounding to notes. Unwired, it is 440 Hz.');

export type AnySalience = Semitones | readonly Candidate[] | readonly Pitch[];

/** Zeros, one for each MIDI note. */
export const newSemitoneArray = createAllocator(MIDI_NOTES);

export function emptySemitones(): Semitones {
  return { salience: newSemitoneArray(), hz: newSemitoneArray() };
}

/** Any value can be wired to a tuning input, such as a level in decibels. */
export function usableTuning(tuningHz: number | undefined): number {
  return tuningHz !== undefined && tuningHz > 0 ? tuningHz : STANDARD_TUNING_HZ;
}

/** The nearest MIDI note. Without a tuning, a pitch keeps the note that it was given. */
export function noteOf(item: Candidate | Pitch, tuningHz?: number): number {
  if ('midi' in item && tuningHz === undefined) return item.midi;
  return Math.round(hzToMidi(item.hz, usableTuning(tuningHz)));
}

/** Keeps the strongest candidate of each semitone. */
export function asSemitones(data: AnySalience, tuningHz?: number): Semitones {
  if ('salience' in data) return data;
  const result = emptySemitones();
  for (const item of data) {
    const midi = noteOf(item, tuningHz);
    if (midi >= 0 && midi < MIDI_NOTES && item.salience > result.salience[midi]) {
      result.salience[midi] = item.salience;
      result.hz[midi] = item.hz;
    }
  }
  return result;
}

/** A semitone as a pitch, at its measured frequency or else at its nominal one. */
export function pitchAt({ salience, hz }: Semitones, midi: number, tuningHz?: number): Pitch {
  return { hz: hz[midi] || midiToHz(midi, usableTuning(tuningHz)), midi, salience: salience[midi] };
}

/** Of semitones, those that have any salience. */
export function asCandidates(data: AnySalience): readonly (Candidate | Pitch)[] {
  if (!('salience' in data)) return data;
  const found: Pitch[] = [];
  for (let midi = 0; midi < MIDI_NOTES; midi++) if (data.salience[midi] > 0) found.push(pitchAt(data, midi));
  return found;
}

/** Narrows salience down and keeps its form. `choose` returns some of the items that it is given. */
export function keepOnly(
  data: AnySalience,
  choose: (items: readonly (Candidate | Pitch)[]) => readonly (Candidate | Pitch)[],
): AnySalience {
  const chosen = choose(asCandidates(data));
  if (!('salience' in data)) return chosen;
  const kept = emptySemitones();
  for (const item of chosen) {
    const midi = noteOf(item);
    kept.salience[midi] = data.salience[midi];
    kept.hz[midi] = data.hz[midi];
  }
  return kept;
}
