import type { Scores } from '../../../music/measures/index.ts';
import { counted } from '../../wording.ts';
import { frameF, noteF, type Evaluation, type PatchEvaluation, type TrackScores } from '../evaluation.ts';
import type { Table, TableRow } from './table.ts';

/** Frame F and note F of each track, of each set, and in total. */
export function trackTable({ pairs, patches }: Evaluation): Table {
  const cells = (pick: (patch: PatchEvaluation) => Scores & Pick<TrackScores, 'error'>): TableRow['cells'] =>
    patches.map(pick).map((scores) => (scores.error === undefined ? [frameF(scores), noteF(scores)] : ['failed', '']));
  const sets = patches[0].sets.map(({ name }) => name);
  // Where each piece has a folder to itself, the sets would only repeat the tracks.
  const grouped = sets.length > 1 && sets.length < pairs.length;
  const rows = sets.flatMap((set, at): TableRow[] => {
    const tracks = [...pairs.keys()]
      .filter((track) => pairs[track].set === set)
      .map((track) => {
        const { name } = pairs[track];
        const label = grouped && name.startsWith(`${set}/`) ? name.slice(set.length + 1) : name;
        return { label, track, cells: cells((patch) => patch.tracks[track]) };
      });
    if (!grouped) return tracks;
    const mean: TableRow = { label: `Mean of ${set}`, role: 'mean', cells: cells((patch) => patch.sets[at]) };
    return [{ label: set, role: 'heading', cells: [] }, ...tracks, mean];
  });
  const failures = patches.some(({ mean }) => mean.tracks < pairs.length) ? ', less the failed' : '';
  const label = `Mean of ${grouped ? counted(sets.length, 'set') : counted(pairs.length, 'track')}${failures}`;
  return {
    title: 'Track',
    groups: patches.map(({ name }) => name),
    columns: ['frame F', 'note F'],
    rows: [...rows, { label, role: 'total', cells: cells((patch) => patch.mean) }],
  };
}
