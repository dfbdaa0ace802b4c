import { beforeEach, expect, test } from 'vitest';
import { playLive } from '../../bench/played-live.ts';
import { openAudio } from '../../cli/audio-file.ts';
import { openAnnotation } from '../../cli/scoring/annotation-file.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { withSettings } from '../../library/configure.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { score } from '../../music/measures/index.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

/** Frame F and note F. */
const BASIC_PITCH = {
  bach10: [87.3, 66.8],
  trios: [62.9, 65.1],
  maps: [66.3, 71.8],
  guitarset: [85.3, 74.7],
  harpsichord: [83.6, 86.0],
};
const SLOW = { timeout: 900_000 };

const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;

async function* recordingsOf(set: string) {
  for (const { audio, truth } of findPairs([sharedData('recordings', set)]).pairs) {
    yield { audio: await openAudio(audio), truth: await openAnnotation(truth) };
  }
}

/** Plays each recording `speed` times as fast, and takes the result back to its own time and pitch. */
async function scoresOn(set: string, { speed = 1, settings = {} } = {}) {
  const all = [];
  for await (const { audio, truth } of recordingsOf(set)) {
    const retuned = { sampleRate: Math.round(audio.sampleRate * speed), open: () => audio.open() };
    const { notes, frames } = await transcribe(withSettings(preset('transcribe'), settings), retuned);
    const estimate = {
      notes: notes.map(({ onset, offset, hz }) => ({ onset: onset * speed, offset: offset * speed, hz: hz / speed })),
      frames: frames.map(({ time, pitches }) => ({
        time: time * speed,
        pitches: pitches.map(({ hz }) => ({ hz: hz / speed })),
      })),
    };
    all.push(score(truth, estimate));
  }
  const percent = (kind, measure) => 100 * mean(all.map((scores) => scores[kind][measure]));
  return {
    frameF: percent('frames', 'F-measure'),
    noteF: percent('notes', 'F-measure_no_offset'),
    recall: percent('frames', 'Recall'),
    precision: percent('frames', 'Precision'),
  };
}

const remembered = {};
const plainScoresOn = (set: string) => (remembered[set] ??= scoresOn(set));

const liveOn = (set: string) => playLive(preset('live'), sharedData('recordings', set));

beforeEach(needSharedData);

test('transcribe beats Basic Pitch by 2 points on average, and reaches 89 on bach10', SLOW, async () => {
  const bySet = {};
  for (const [set, [frameF, noteF]] of Object.entries(BASIC_PITCH)) {
    bySet[set] = await plainScoresOn(set);
    expect(bySet[set].frameF, set).toBeGreaterThanOrEqual(frameF - 2);
    expect(bySet[set].noteF, set).toBeGreaterThanOrEqual(noteF - 2);
  }
  expect(bySet.bach10.frameF).toBeGreaterThanOrEqual(89);
  expect(mean(Object.values(bySet).map(({ frameF }) => frameF))).toBeGreaterThanOrEqual(79.1);
  expect(mean(Object.values(bySet).map(({ noteF }) => noteF))).toBeGreaterThanOrEqual(74.9);
});

test.each(['bach10', 'trios'])('transcribe does as well on %s at A = 432 Hz', SLOW, async (set) => {
  const [standard, flat] = [await plainScoresOn(set), await scoresOn(set, { speed: 432 / 440 })];
  expect(flat.frameF).toBeGreaterThan(standard.frameF - 1.5);
  expect(flat.noteF).toBeGreaterThan(standard.noteF - 2.5);
});

test('sensitivity trades precision for recall', SLOW, async () => {
  const low = await scoresOn('trios', { settings: { sensitivity: 0.2 } });
  const high = await scoresOn('trios', { settings: { sensitivity: 0.8 } });
  expect(high.recall).toBeGreaterThan(low.recall + 10);
  expect(low.precision).toBeGreaterThan(high.precision + 5);
});

test('live decides within 60 ms, with a note F of 78 on harpsichord and 55 on maps', SLOW, async () => {
  const harpsichord = await liveOn('harpsichord');
  expect(harpsichord.delays[harpsichord.delays.length >> 1]).toBeLessThanOrEqual(0.06);
  expect(harpsichord.noteF).toBeGreaterThanOrEqual(78);
  expect((await liveOn('maps')).noteF).toBeGreaterThanOrEqual(55);
});
