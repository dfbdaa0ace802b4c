// Lets a stage take salience in any of its three forms.
import { hzToMidi, MIDI_NOTES, midiToHz, STANDARD_TUNING_HZ } from '../dsp/pitch-scale.ts';
import type { Pitch } from '../music.ts';
import { candidates, pitches, semitones, type Candidate, type Semitones } from '../ports.ts';

export const salienceTypes = [semitones, candidates, pitches];

export type AnySalience = Semitones | readonly Candidate[] | readonly Pitch[];

export function emptySemitones(): Semitones {
  return { salience: new Float32Array(MIDI_NOTES), hz: new Float32Array(MIDI_NOTES) };
}

/** Keeps the strongest candidate of each semitone. Without a tuning, pitches keep the notes that they were given. */
export function asSemitones(data: AnySalience, tuningHz?: number): Semitones {
  if ('salience' in data) return data;
  const result = emptySemitones();
  for (const item of data) {
    const keepsNote = 'midi' in item && tuningHz === undefined;
    const midi = keepsNote ? item.midi : Math.round(hzToMidi(item.hz, tuningHz ?? STANDARD_TUNING_HZ));
    if (midi >= 0 && midi < MIDI_NOTES && item.salience > result.salience[midi]) {
      result.salience[midi] = item.salience;
      result.hz[midi] = item.hz;
    }
  }
  return result;
}

/** A semitone as a pitch, at its measured frequency or else at its nominal one. */
export function pitchAt({ salience, hz }: Semitones, midi: number): Pitch {
  return { hz: hz[midi] || midiToHz(midi), midi, salience: salience[midi] };
}
