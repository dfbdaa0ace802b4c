// The tables of `score` and `eval`.
import { TIME_GRID } from '../../library/experiments/evaluation.ts';
import type { Table, TableRow } from '../../library/experiments/tables/table.ts';
import { ERROR_KINDS, fMeasure, methodWith, share } from '../../music/measures/index.ts';
import type { Breakdown, ErrorKind, FrameScores, NoteScores, Scores, Tolerances } from '../../music/measures/index.ts';

export function methodText(
  tolerances?: Partial<Tolerances>,
): Record<'frames' | 'notes' | 'offsets' | 'pooling', string> {
  const { pitchCents, onsetSeconds, offsetRatio, offsetSeconds, lowestHz, highestHz } = methodWith(tolerances);
  const times = (number: number, factor: number): number => Number((number * factor).toPrecision(10));
  return {
    frames: `Frames: pitch within ${pitchCents} cents, from ${lowestHz} to ${highestHz} Hz, on ${TIME_GRID}.`,
    notes: `Notes: onset within ${times(onsetSeconds, 1000)} ms and pitch within ${pitchCents} cents; note F ignores offsets.`,
    offsets: `Offsets, where they count: within ${times(offsetRatio, 100)}% of the note's length, or ${times(offsetSeconds, 1000)} ms if that is more.`,
    pooling: 'The breakdowns by polyphony and by kind of error pool the frames of all tracks.',
  };
}

interface Scored {
  readonly name: string;
  readonly mean: Scores;
  readonly breakdown: Breakdown;
}

const FRAME_MEASURES = [
  'Precision',
  'Recall',
  'F-measure',
  'Accuracy',
  'Substitution Error',
  'Miss Error',
  'False Alarm Error',
  'Total Error',
] as const;

function frameTable(scored: readonly Scored[]): Omit<Table, 'groups'> {
  const row = (measure: keyof FrameScores & (typeof FRAME_MEASURES)[number]): TableRow => ({
    label: measure[0] + measure.slice(1).toLowerCase(),
    cells: scored.map(({ mean: { frames } }) => [frames?.[measure], frames?.[`Chroma ${measure}`]]),
  });
  return { title: 'Frames', columns: ['pitch', 'chroma'], rows: FRAME_MEASURES.map(row) };
}

const NOTE_MEASURES: Readonly<Record<string, readonly (keyof NoteScores | undefined)[]>> = {
  'Onset and pitch': [
    'Precision_no_offset',
    'Recall_no_offset',
    'F-measure_no_offset',
    'Average_Overlap_Ratio_no_offset',
  ],
  'Onset, pitch and offset': ['Precision', 'Recall', 'F-measure', 'Average_Overlap_Ratio'],
  'Onset alone': ['Onset_Precision', 'Onset_Recall', 'Onset_F-measure', undefined],
  'Offset alone': ['Offset_Precision', 'Offset_Recall', 'Offset_F-measure', undefined],
};

function noteTable(scored: readonly Scored[]): Omit<Table, 'groups'> {
  const rows = Object.entries(NOTE_MEASURES).map(([label, measures]) => ({
    label,
    cells: scored.map(({ mean }) => measures.map((measure) => measure && mean.notes?.[measure])),
  }));
  return {
    title: 'Notes',
    columns: ['precision', 'recall', 'F', 'overlap'],
    rows: scored.some(({ mean }) => mean.notes) ? rows : [],
  };
}

const MOST_VOICES_SHOWN = 7;

function polyphonyTable(scored: readonly Scored[]): Omit<Table, 'groups'> {
  const rows = Array.from({ length: MOST_VOICES_SHOWN }, (_, index): TableRow => {
    const voices = index + 1;
    const cells = scored.map(({ breakdown: { polyphony } }) => {
      const here = polyphony.filter((counts) => Math.min(counts.voices, MOST_VOICES_SHOWN) === voices);
      const sum = (count: 'frames' | 'hits' | 'falseAlarms' | 'misses'): number =>
        here.reduce((total, counts) => total + counts[count], 0);
      const precision = share(sum('hits'), sum('hits') + sum('falseAlarms'));
      const recall = share(sum('hits'), sum('hits') + sum('misses'));
      return here.length === 0
        ? [undefined, undefined, undefined, undefined]
        : [String(sum('frames')), precision, recall, fMeasure(precision, recall)];
    });
    return {
      label: voices === 1 ? '1 pitch' : `${voices}${voices === MOST_VOICES_SHOWN ? ' or more' : ' pitches'}`,
      cells,
    };
  });
  return {
    title: 'Frames by polyphony',
    columns: ['frames', 'precision', 'recall', 'F'],
    rows: rows.filter(({ cells }) => cells.some(([frames]) => frames !== undefined)),
  };
}

const KIND_LABELS: Readonly<Record<ErrorKind, string>> = {
  octave: 'Octave',
  harmonic: 'Other harmonic',
  semitone: 'Semitone',
  other: 'Other',
};

function errorTable(scored: readonly Scored[]): Omit<Table, 'groups'> {
  const shareOf = (counts: Breakdown['misses'], kind: ErrorKind): number | undefined => {
    const all = Object.values(counts).reduce((sum, count) => sum + count, 0);
    return all > 0 ? counts[kind] / all : undefined;
  };
  const rows = ERROR_KINDS.map((kind) => ({
    label: KIND_LABELS[kind],
    cells: scored.map(({ breakdown }) => [shareOf(breakdown.falseAlarms, kind), shareOf(breakdown.misses, kind)]),
  }));
  return { title: 'Frame errors by kind', columns: ['false alarms', 'misses'], rows };
}

/** Every measure, and the breakdowns. */
export function detailTables(scored: readonly Scored[]): Table[] {
  return [frameTable, noteTable, polyphonyTable, errorTable]
    .map((make) => ({ ...make(scored), groups: scored.map(({ name }) => name) }))
    .filter(({ rows }) => rows.length > 0);
}
