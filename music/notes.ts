// The musical data that wires, files and hosts share. Times are in seconds and frequencies in Hz.

/** A pitch that sounds in one frame. */
export interface Pitch {
  /** As measured, not rounded to a semitone. */
  readonly hz: number;
  /** The nearest MIDI note under the tuning in use. */
  readonly midi: number;
  /** On the scale of the stage that found it. */
  readonly salience: number;
}

export interface NoteStart {
  readonly onset: number;
  readonly midi: number;
  readonly hz: number;
  /** 1 to 127. */
  readonly velocity: number;
  /** 0 to 1. */
  readonly confidence: number;
}

export interface Note extends NoteStart {
  readonly offset: number;
  /** The course of the pitch, for pitch bends: a point wherever it has moved. */
  readonly contour?: readonly { readonly time: number; readonly hz: number }[];
}

/** A note is sent twice: as soon as its start is decided, and whole when it has ended. `midi` pairs the two. */
export type NoteEvent = ({ readonly type: 'noteOn' } & NoteStart) | ({ readonly type: 'noteOff' } & Note);

export interface PitchFrame {
  readonly time: number;
  readonly pitches: readonly Pitch[];
}

/** What a patch makes of a recording. */
export interface Transcription {
  /** By onset, then by pitch. */
  readonly notes: readonly Note[];
  /** Every frame, silent ones too. */
  readonly frames: readonly PitchFrame[];
}

/** Mono audio that can be read more than once, because whole-recording values need an earlier pass. */
export interface AudioSource {
  readonly sampleRate: number;
  /** Samples, where known. It may be an estimate, and serves only to show progress. */
  readonly length?: number;
  /** Reads from the start, in chunks of any length. A chunk is never changed afterwards. */
  open(): AsyncIterable<Float32Array> | Iterable<Float32Array>;
}

/** The whole note that an event ends, or `undefined` if it starts one. */
export function endedNote(event: NoteEvent): Note | undefined {
  if (event.type !== 'noteOff') return undefined;
  const { onset, offset, midi, hz, velocity, confidence, contour } = event;
  return { onset, offset, midi, hz, velocity, confidence, ...(contour && { contour }) };
}

export function byOnset(a: Note, b: Note): number {
  return a.onset - b.onset || a.midi - b.midi;
}
