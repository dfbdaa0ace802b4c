import { beforeEach, expect, it } from 'vitest';
import { openAudio } from '../../cli/audio-file.ts';
import { scorePair } from '../../cli/jobs/score-pair.ts';
import { openAnnotation } from '../../cli/scoring/annotation-file.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { preset } from '../../library/presets.ts';
import { createRun } from '../../library/run.ts';
import { score } from '../../music/measures/index.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

const SETS = ['bach10', 'trios', 'maps', 'guitarset', 'harpsichord'];
const SLOW = { timeout: 900_000 };

const pairsOf = async (set) => (await findPairs([sharedData('recordings', set)])).pairs;
const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;

async function percentOn(set, patch) {
  const all = [];
  for (const pair of await pairsOf(set)) all.push((await scorePair({ patch, pair })).scores);
  return {
    frameF: 100 * mean(all.map(({ frames }) => frames['F-measure'])),
    noteRecall: 100 * mean(all.map(({ notes }) => notes.Recall_no_offset)),
    notePrecision: 100 * mean(all.map(({ notes }) => notes.Precision_no_offset)),
  };
}

const remembered = {};
const robertsonOn = (set) => (remembered[set] ??= percentOn(set, preset('robertson-2009')));

beforeEach(needSharedData);

it('pertusa-2008 reaches a frame F of 71 on bach10', SLOW, async () => {
  expect((await percentOn('bach10', preset('pertusa-2008'))).frameF).toBeGreaterThanOrEqual(71);
});

it('degani-2014 reaches a frame F of 49 on maps, and more with inharmonicity than without', SLOW, async () => {
  const patch = preset('degani-2014');
  const salience = { ...patch.nodes.salience, params: { inharmonic: false } };
  const { frameF } = await percentOn('maps', patch);
  expect(frameF).toBeGreaterThanOrEqual(49);
  expect(frameF).toBeGreaterThan((await percentOn('maps', { ...patch, nodes: { ...patch.nodes, salience } })).frameF);
});

it('robertson-2009 finds the paper’s share of the notes', SLOW, async () => {
  const harpsichord = await robertsonOn('harpsichord');
  expect(harpsichord.noteRecall).toBeGreaterThanOrEqual(71);
  expect(harpsichord.notePrecision).toBeGreaterThanOrEqual(60);
  expect((await robertsonOn('maps')).noteRecall).toBeGreaterThanOrEqual(38);
});

it('the vote leads every paper by 5 points of frame F, as the mean of the five sets', SLOW, async () => {
  // Three papers give the same pitches inside the vote, so one run scores them all.
  const outputs = ['track', 'kraft-2015', 'pertusa-2008', 'degani-2014'];
  const meansOf = (rows) => rows[0].map((_, column) => mean(rows.map((row) => row[column])));
  const sets = [];
  for (const set of SETS) {
    const tracks = [];
    for (const pair of await pairsOf(set)) {
      const run = createRun(preset('vote'), await openAudio(pair.audio));
      const results = outputs.map((node) => {
        const frames = [];
        run.port(`${node}.pitches`).subscribe(({ time, data }) => frames.push({ time, pitches: data }));
        return { frames };
      });
      await run.start();
      const truth = await openAnnotation(pair.truth);
      tracks.push(results.map((result) => 100 * score(truth, result).frames['F-measure']));
    }
    sets.push([
      ...meansOf(tracks),
      (await robertsonOn(set)).frameF,
      (await percentOn(set, preset('kraft-2014'))).frameF,
    ]);
  }
  const [vote, ...papers] = meansOf(sets);
  expect(vote - Math.max(...papers)).toBeGreaterThanOrEqual(5);
});
