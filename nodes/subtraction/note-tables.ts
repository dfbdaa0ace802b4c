// What the stages of Robertson and Plumbley 2009 have in common: tables with a row for each MIDI note.
import { createAllocator } from '../../dsp/allocator.ts';
import { port, type FormatOf, type PlanContext } from '../../graph-runtime/declare/index.ts';
import { Copier } from '../../graph-runtime/run/recycling.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones, vector } from '../ports.ts';

export const NO_NOTES: readonly Pitch[] = [];

export const weightsInput = port(vector, 'Each note’s partials, relative to its fundamental (W).');
export const mediansInput = port(vector, 'Each note’s running medians of amplitude and power.');
export const powerInput = port(semitones, 'The power of each note (P).');
export const restInput = port(semitones, 'The amplitudes, less the partials of lower notes (A).');
export const agesInput = port(semitones, 'For how many frames each note had played by the last frame.');

/** Refuses a table that does not have a row for each MIDI note, or else has the wrong number of columns. */
export function needNoteTable(
  name: string,
  format: FormatOf<typeof vector>,
  reject: PlanContext['reject'],
  columns: number = format.columns.length,
): Record<string, never> {
  if (format.rows !== MIDI_NOTES || format.firstMidi !== 0 || format.columns.length !== columns) {
    reject(
      name,
      `needs ${columns} columns for each of the 128 MIDI notes, but has ${format.rows} × ${format.columns.length}.`,
    );
  }
  return {};
}

export function copierFor(length: number = MIDI_NOTES): Copier {
  return new Copier(createAllocator(length));
}

/** Adds to a list without changing it. An iteration has one note, so this costs less than `filter` or `push`. */
export function withNote(notes: readonly Pitch[], note: Pitch): readonly Pitch[] {
  return notes.length === 0 ? [note] : [...notes, note];
}
