export const PITCH_UNITS = ['hz', 'midi'] as const;
export const ROW_KINDS = ['frames', 'notes'] as const;
export type PitchUnit = (typeof PITCH_UNITS)[number];
export type RowKind = (typeof ROW_KINDS)[number];

export interface AnnotationOptions {
  /** What a table's pitches are, unless its header or its name says. */
  readonly pitchUnit?: PitchUnit;
  /** What a table's rows are, unless its header or its name says. */
  readonly rows?: RowKind;
  /** In a MIDI file, notes last until the sustain pedal is released. */
  readonly sustainPedal?: boolean;
  /** Whose notes to take from a JAMS file that has several annotators: a name, or a place counted from 1. */
  readonly annotator?: string;
}

export interface ReadingOptions extends AnnotationOptions {
  /** In a Bach10 file, this voice alone, counted from 1. */
  readonly voice?: number;
  /** Hears of each choice that the file left open, such as the annotator, or that its gaps are silence. */
  readonly onWarning?: (message: string) => void;
  /** Hears, in place of `onWarning`, that the first of several annotators was taken. Any of `others` can be the `annotator`. */
  readonly onAnnotators?: (message: string, others: readonly string[]) => void;
}

/** mir_eval's limit. A later time is in another unit, and would ask for an enormous grid of frames. */
export const LATEST_SECONDS = 30_000;

/** Just under MIDI note 0. A lower "pitch" is a duration or a level, taken from the wrong column. */
export const LOWEST_NOTE_HZ = 8;
