// The tables that say whether a difference is real.
import { counted } from '../../wording.ts';
import { type Difference, RESAMPLES } from '../bootstrap.ts';
import type { Evaluation } from '../evaluation.ts';
import { type ScoreName, SCORES } from '../objectives.ts';
import type { Comparison } from '../tuning.ts';
import type { Table, TableRow } from './table.ts';

export const INTERVAL_TEXT =
  `The 95 % interval is from ${RESAMPLES} paired resamples of the tracks. ` +
  'If it includes 0, the difference may be chance.';

const COLUMNS = ['95 % from', 'to', 'won', 'lost'];

function cellsOf(found: Difference | undefined): TableRow['cells'][number] {
  const { difference, interval, won, lost } = found ?? {};
  return [difference, interval?.[0], interval?.[1], won?.toString(), lost?.toString()];
}

export function differenceTable({ patches, differences }: Evaluation): Table {
  return {
    title: `Against ${patches[0].name}`,
    groups: ['frame F', 'note F'],
    columns: ['difference', ...COLUMNS],
    rows: differences.map(({ name, frameF, noteF }) => ({ label: name, cells: [cellsOf(frameF), cellsOf(noteF)] })),
  };
}

/** A search has fitted the recordings that it saw, so an interval of their gain would mislead. */
export function gainTable(found: { score: ScoreName; searched?: Comparison; heldBack?: Comparison }): Table {
  const { label } = SCORES[found.score];
  const row = (name: string, part: Comparison | undefined): TableRow[] =>
    part
      ? [
          {
            label: `${name}: ${counted(part.tracks.length, 'recording')}`,
            cells: [[part.before, part.after, ...cellsOf(part)]],
          },
        ]
      : [];
  return {
    title: `${label[0].toUpperCase()}${label.slice(1)}, in percent`,
    groups: [''],
    columns: ['before', 'after', 'gain', ...COLUMNS],
    rows: [
      ...row('Searched', found.searched && { ...found.searched, interval: undefined }),
      ...row('Held back', found.heldBack),
    ],
  };
}
