import { expect, test } from 'vitest';
import { mergeAnnotations } from '../../formats/annotations/index.ts';
import { score } from '../../music/measures/index.ts';
import { frame, note, read } from '../support/annotations.ts';

const rows = (from: number, to: number, hz = 220) =>
  Array.from({ length: to - from }, (_, at) => `${(from + at) / 100},${hz}`);
function track(...lines: string[][]) {
  const warnings: string[] = [];
  return { ...read(lines.flat().join('\n'), 'a.csv', { onWarning: (text) => warnings.push(text) }), warnings };
}
const voicedOnly = track(rows(50, 100), rows(200, 250));

test('as a truth, a track of voiced frames shows the false alarms in its gaps and at both ends', () => {
  const { frames } = score(mergeAnnotations([voicedOnly]), { notes: [note(0, 2.995, 57)] });
  expect([frames!.Precision, frames!.Recall]).toEqual([100 / 300, 1]);
  expect(voicedOnly.warnings).toEqual([expect.stringMatching(/^a.csv: .*counts as silence/)]);
});

test('as an estimate, it does not sound through its gaps', () => {
  expect(score({ notes: [note(0.5, 1, 57), note(2, 2.5, 57)] }, voicedOnly).frames!['F-measure']).toBe(1);
});

test('a single voiced stretch is silent around it', () => {
  expect(score(track(rows(50, 100)), { notes: [note(0, 1.995, 57)] }).frames!.Precision).toBe(50 / 200);
});

test('a track that lists silence has its gaps filled, and keeps its ends', () => {
  const truth = track(rows(50, 60, 0), rows(60, 100), rows(200, 250));
  expect(score(truth, { notes: [note(0, 3, 57)] }).frames!.Precision).toBe(90 / 200);
  expect(truth.warnings).toEqual([expect.stringContaining('1 gap, of 1.00 s')]);
});

test('a track that starts at the centre of its first window is whole', () => {
  const { silentHop, warnings } = track(rows(5, 100));
  expect([silentHop, warnings]).toEqual([undefined, []]);
});

test('rounded times are no gaps', () => {
  const { frames, warnings } = track(Array.from({ length: 99 }, (_, at) => `${(at * 0.0116).toFixed(2)},220`));
  expect([frames!.length, warnings]).toEqual([99, []]);
});

test('the tracks of several instruments join, and a unison counts once', () => {
  const parts = [
    { frames: [frame(0, 60), frame(0.01, 60)] },
    { frames: [frame(0, 48), frame(0.01, 60.1), frame(0.02)] },
  ];
  expect(mergeAnnotations(parts)).toEqual({ frames: [frame(0, 48, 60), frame(0.01, 60.1), frame(0.02)] });
});
