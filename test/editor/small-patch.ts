import { patchOf } from '../support/harness.ts';

/** Quick to run, and no change to the presets affects it. */
export const SMALL_PATCH = patchOf([
  ['input', 'audio-in'],
  ['frames', 'frame', { audio: 'input.audio' }, { hop: 2048 }],
  ['window', 'window', { frames: 'frames.frames' }],
  ['spectrum', 'spectrum', { frames: 'window.frames' }],
  ['peaks', 'spectral-peaks', { spectrum: 'spectrum.spectrum' }],
  ['salience', 'peak-salience', { peaks: 'peaks.peaks' }],
  ['threshold', 'threshold', { salience: 'salience.candidates' }, { threshold: 0.01, relativeThreshold: 0.7 }],
  ['notes', 'pitches-to-notes', { pitches: 'threshold.pitches' }],
  ['pitches-out', 'pitches-out', { pitches: 'threshold.pitches' }],
  ['notes-out', 'notes-out', { notes: 'notes.notes' }],
]);
