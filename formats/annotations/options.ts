export const PITCH_UNITS = ['hz', 'midi'] as const;
export const ROW_KINDS = ['frames', 'notes'] as const;
export type PitchUnit = (typeof PITCH_UNITS)[number];
export type RowKind = (typeof ROW_KINDS)[number];

export interface AnnotationOptions {
  /** What a table's pitches are, where the file itself leaves that open. */
  readonly pitchUnit?: PitchUnit;
  /** What a table's rows are, where the file itself leaves that open. */
  readonly rows?: RowKind;
  /** In a MIDI file, notes last until the sustain pedal is released. */
  readonly sustainPedal?: boolean;
}

export interface ReadingOptions extends AnnotationOptions {
  /** In a Bach10 file, this voice alone, counted from 1. */
  readonly voice?: number;
}

/** mir_eval's limit. A later time is in another unit, and would ask for an enormous grid of frames. */
export const LATEST_SECONDS = 30_000;
