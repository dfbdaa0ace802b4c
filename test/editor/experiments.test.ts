import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import temml from 'temml';
import { expect, test } from 'vitest';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { paste } from '../../editor/edits/fragment.ts';
import { offersFor, PRESET_FAMILY } from '../../editor/edits/offers.ts';
import { placeAt } from '../../editor/edits/place.ts';
import { pairFiles } from '../../editor/experiment/pair-files.ts';
import { labelOf, labelOfControl } from '../../editor/panels/labels.ts';
import { TrackScorer, withoutVelocities } from '../../editor/worker/track-scorer.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { emptyPatch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { withSettings } from '../../library/configure.ts';
import { synthesise } from '../../library/demo.ts';
import { scoreRecording } from '../../library/experiments/score-recording.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset, presetNames } from '../../library/presets.ts';
import { resultTaps } from '../../library/results.ts';
import { encodeWav } from '../../formats/audio/wav-writer.ts';
import { decodeAudio } from '../../formats/audio/index.ts';
import { scratchFolder } from '../support/command.ts';

const nodeSet = nodeSetWith();
const pace = { signal: new AbortController().signal, pause: () => undefined };

test('dropped folders are paired as the command line pairs them', () => {
  const root = scratchFolder();
  const trees = {
    one: [
      'a.wav',
      'a.f0.txt',
      'a.notes.txt',
      'a.mid',
      'a-b/c.flac',
      'a-b/c.mid',
      'lonely.wav',
      '.hidden.wav',
      '.hidden.mid',
    ],
    two: ['a.wav', 'a.mid', 'x/p.wav', 'x/p-violin.wav', 'x/p-GTF0s.mat', '__MACOSX/a.wav'],
  };
  const folders = Object.entries(trees).map(([name, paths]) => {
    for (const path of paths.map((inner) => join(root, name, inner))) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, '');
    }
    return { name, files: new Map(paths.toReversed().map((path) => [path, new File([], basename(path))])) };
  });
  const [dropped, named] = [pairFiles(folders, []), findPairs(folders.map(({ name }) => join(root, name)))];
  expect(dropped.pairs.map(({ name, set, truth }) => [name, set, truth.map((file) => file.name)])).toEqual(
    named.pairs.map(({ name, set, truth }) => [name.replace(`${root}/`, ''), set, truth.map((path) => basename(path))]),
  );
  expect(dropped.leftOut.map(({ reason }) => reason)).toEqual(named.leftOut.map(({ reason }) => reason));
  expect(dropped.pairs).toHaveLength(4);
});

test.each([
  ['transcribe', { 'track.holdThreshold': 0.9 }],
  ['transcribe', { voices: 2 }],
  ['melody', { 'track.holdThreshold': 0.9 }],
  ['kraft-2015', { 'threshold.threshold': 3e-4 }],
])('%s gets the scores of eval in the background, also after %j', async (name, settings) => {
  const { audio, notes } = synthesise({ score: '0.1 0.4 C3 G3 E4; 0.6 0.3 A3' });
  const [bytes, truth] = [await encodeWav(audio), { notes }];
  const track = { id: 'a', name: 'a', set: '', audio: new File([bytes], 'a.wav'), truth };
  const scorer = new TrackScorer(nodeSet);
  for (const patch of [preset(name), withSettings(preset(name), settings)]) {
    const { scores } = await scoreRecording(patch, { audio: await decodeAudio(bytes), truth }, { name });
    expect((await scorer.score({ track, patch, keep: true, cacheBytes: 1e8 }, pace)).scores).toEqual(scores);
  }
});

test('velocities stay where a later node may read them', () => {
  const velocityWires = (patch) => withoutVelocities(patch).wires.filter(({ to }) => to === 'notes.spectrum');
  const read = editPatch(
    preset('kraft-2015'),
    edits.addNode('later', 'mine'),
    edits.connect('notes.notes', 'later.notes'),
  );
  expect([velocityWires(preset('kraft-2015')).length, velocityWires(read).length]).toEqual([0, 1]);
});

test('every preset, as one node, runs the same streams as it does alone', () => {
  const start = editPatch(
    emptyPatch(),
    edits.addNode('in', 'audio-in'),
    edits.addNode('p', 'pitches-out'),
    edits.addNode('n', 'notes-out'),
  );
  const place = placeAt(start, nodeSet, planPatch(start, nodeSet), []);
  const offers = offersFor(place).filter(({ family }) => family === PRESET_FAMILY);
  expect(offers.map(({ name }) => name).sort()).toEqual(presetNames.toSorted());
  const keysOf = (patch) => resultTaps(planPatch(patch, nodeSet)).map(({ key }) => key);
  for (const { name, fragment, declared } of offers) {
    const wires = [
      ['in.audio', `${name}.${Object.keys(declared.inputs)[0]}`],
      [`${name}.pitches`, 'p.pitches'],
      [`${name}.notes`, 'n.notes'],
    ];
    const held = editPatch(
      start,
      paste(place, fragment, {}).edit,
      ...wires.map(([from, to]) => edits.connect(from, to)),
    );
    expect(keysOf(held), name).toEqual(keysOf(preset(name)));
  }
});

test('every equation has LaTeX that can be set', () => {
  for (const { type, equation, latex } of nodeSet.nodes.values()) {
    expect(latex === undefined, type).toBe(equation === undefined);
    for (const line of latex?.split(' \\\\ ') ?? [])
      expect(temml.renderToString(line, { throwOnError: true })).toContain('<math');
  }
});

test('names are put in words, and a paper’s symbol takes those of its parameter', () => {
  expect(['shortestNote', 'minHz', 'maxGap', 'weightA'].map(labelOf)).toEqual([
    'Shortest note',
    'Lowest frequency',
    'Longest gap',
    'Weight a',
  ]);
  expect(labelOfControl(preset('kraft-2015'), 'F0min', preset('kraft-2015'))).toBe('Lowest frequency');
});
