import { expect, test } from 'vitest';
import { editPatch, edits, explore, parsePatch, synthesise, withSettings } from '../../library/index.ts';
import { PATCH } from '../support/corpus.ts';

const { audio, notes } = synthesise({ score: '0.1 0.6 A3 E4' }, 8000);
const patch = editPatch(
  parsePatch(JSON.stringify(PATCH)),
  edits.removeNode('spy'),
  edits.connect('pick.pitches', 'drop.pitches'),
);

test.for([
  { moment: 'after calibrating', stopShare: 0, lastChange: /^Calibrate/ },
  { moment: 'within the first heat', stopShare: 0.1, lastChange: /^(Bypass|Replace|Insert)/ },
])('a search that is stopped $moment has set the typical salience', async ({ stopShare, lastChange }) => {
  const start = withSettings(patch, { 'notes.typicalSalience': 1e5, 'pick.threshold': 5000 });
  const stopping = new AbortController();
  const { stopped, best, hybrids } = await explore(start, [{ audio, truth: { notes } }], {
    rounds: 1,
    signal: stopping.signal,
    onProgress: (label, share) => label.startsWith('round') && share >= stopShare && stopping.abort(),
  });
  expect([stopped, hybrids.includes(best)]).toEqual([true, true]);
  expect(best.changes.at(-1)).toMatch(lastChange);
  expect(best.patch.nodes.notes.params?.typicalSalience ?? 0.5).toBeLessThan(1e4);
});
