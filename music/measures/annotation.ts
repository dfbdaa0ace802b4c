// What is scored. Times are in seconds and frequencies in Hz. A patch's `Transcription` fits these types as it is.

export interface AnnotatedFrame {
  readonly time: number;
  readonly pitches: readonly { readonly hz: number }[];
}

export interface AnnotatedNote {
  readonly onset: number;
  readonly offset: number;
  readonly hz: number;
}

/** A truth or an estimate. */
export interface Annotation {
  /** In order of time, silent ones too. */
  readonly frames?: readonly AnnotatedFrame[];
  /** Set where the time before and after the frames is known to be silent: the seconds between the frames to score there. */
  readonly silentHop?: number;
  /** In any order. */
  readonly notes?: readonly AnnotatedNote[];
}

export function holdsPitch({ frames = [], notes = [] }: Annotation): boolean {
  return notes.length > 0 || frames.some(({ pitches }) => pitches.length > 0);
}
