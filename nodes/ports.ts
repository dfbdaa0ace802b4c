// The port types. They are few, so that stages from different papers fit each other.
import type { Combinations, Patterns } from '../dsp/pattern-table.ts';
import type { Candidate, SpectralPeak } from '../dsp/peaks.ts';
import type { PortType } from '../graph-runtime/declare/index.ts';
import type { NoteEvent, Pitch } from '../music/notes.ts';

export interface FramesFields {
  /** Samples. */
  readonly frameSize: number;
  /** The mean of the window applied so far: 1 for none, 0.5 for Hann. */
  readonly windowMean: number;
}

export interface SpectrumFields extends FramesFields {
  /** Bin k lies at k * sampleRate / fftSize Hz. */
  readonly fftSize: number;
  /** Bins in a frame, from bin 0. At most fftSize / 2 + 1; those left out count as zero. */
  readonly bins: number;
  /** The factor by which the magnitudes differ from those of the unscaled DFT. */
  readonly gain: number;
}

/** The range of fundamentals for which a channel is meant. */
export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
}

export interface LagFields {
  /** Values in each channel, from lag 0, one sample apart. */
  readonly lags: number;
  /** One for each channel. */
  readonly bands: readonly Band[];
}

export interface VectorFields {
  /** One name for each value in a row. */
  readonly columns: readonly string[];
  /** Rows in a frame, laid end to end. */
  readonly rows: number;
  /** The MIDI note of the first row where there is a row for each semitone; otherwise null. */
  readonly firstMidi: number | null;
}

export interface LagPeak {
  /** Samples. */
  readonly lag: number;
  readonly height: number;
  readonly channel: number;
}

/** Both arrays have 128 entries, indexed by MIDI note. */
export interface Semitones {
  readonly salience: Float32Array;
  /** The measured frequency behind each salience, or 0 where there is none. */
  readonly hz: Float32Array;
}

export const audio: PortType<'audio', Float32Array> = {
  name: 'audio',
  description: 'Mono samples, in chunks of any length',
  timing: 'samples',
  fields: [],
};

export const frames: PortType<'frames', Float32Array, FramesFields> = {
  name: 'frames',
  description: 'Overlapping blocks of samples',
  timing: 'frames',
  fields: ['frameSize', 'windowMean'],
};

export const spectrum: PortType<'spectrum', Float32Array, SpectrumFields> = {
  name: 'spectrum',
  description: 'A magnitude for each frequency bin',
  timing: 'frames',
  fields: ['frameSize', 'windowMean', 'fftSize', 'bins', 'gain'],
};

export const filterbank: PortType<
  'filterbank',
  readonly Float32Array[],
  Pick<SpectrumFields, 'fftSize'> & Pick<LagFields, 'bands'>
> = {
  name: 'filterbank',
  description: 'A weight for each frequency bin, in each of several bands',
  timing: 'frames',
  fields: ['fftSize', 'bands'],
};

export const lag: PortType<'lag', readonly Float32Array[], LagFields> = {
  name: 'lag',
  description: 'A function of lag, such as an autocorrelation, in one or more channels',
  timing: 'frames',
  fields: ['lags', 'bands'],
};

export const peaks: PortType<'peaks', readonly SpectralPeak[]> = {
  name: 'peaks',
  description: 'Spectral peaks (hz, amplitude), from low to high',
  timing: 'frames',
  fields: [],
  list: true,
};

export const lagPeaks: PortType<'lag-peaks', readonly LagPeak[]> = {
  name: 'lag-peaks',
  description: 'Peaks of a lag function (lag, height, channel)',
  timing: 'frames',
  fields: [],
  list: true,
};

export const candidates: PortType<'candidates', readonly Candidate[]> = {
  name: 'candidates',
  description: 'Possible pitches (hz, salience), in no set order. Every salience stage ends in this type',
  timing: 'frames',
  fields: [],
  list: true,
};

export const semitones: PortType<'semitones', Semitones> = {
  name: 'semitones',
  description: 'A salience and a measured frequency for each of the 128 MIDI notes',
  timing: 'frames',
  fields: [],
};

export const pitches: PortType<'pitches', readonly Pitch[]> = {
  name: 'pitches',
  description: 'The pitches that were decided on (hz, midi, salience), from low to high, one for each note at most',
  timing: 'frames',
  fields: [],
  list: true,
};

export const notes: PortType<'notes', NoteEvent> = {
  name: 'notes',
  description: 'Note-on and note-off events',
  timing: 'events',
  fields: [],
};

export const vector: PortType<'vector', Float32Array, VectorFields> = {
  name: 'vector',
  description: 'A table of named numbers for each frame, such as features, partial weights or pitch classes',
  timing: 'frames',
  fields: ['columns', 'rows', 'firstMidi'],
};

export const patterns: PortType<'patterns', Patterns, Pick<VectorFields, 'columns'>> = {
  name: 'patterns',
  description: 'A row of named numbers for each of some fundamentals (hz, values), such as their harmonic amplitudes',
  timing: 'frames',
  fields: ['columns'],
};

export const combinations: PortType<'combinations', Combinations> = {
  name: 'combinations',
  description: 'A table of combinations of candidates, with each member’s pattern and, once rated, their saliences',
  timing: 'frames',
  fields: [],
};

export const value: PortType<'value', number> = {
  name: 'value',
  description: 'A number for each frame, or one for the whole recording',
  timing: 'value',
  fields: [],
};
