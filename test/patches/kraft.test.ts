import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openAudio, preset, synthesise, transcribe } from '../../cli/library.ts';
import { readAnnotation } from '../../formats/annotations/index.ts';
import { score } from '../../music/measures/index.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

test('kraft-2014 separates the paper’s Fig. 3: harmonic tones at 110 and 659 Hz', async () => {
  const { frames } = await transcribe(preset('kraft-2014'), synthesise({ score: '0 1 110Hz 659Hz', decay: 0 }).audio);
  const steady = frames.filter(({ time }) => time > 0.1 && time < 0.9);
  expect(steady.length).toBeGreaterThan(30);
  for (const { pitches } of steady) expect(pitches.map(({ midi }) => midi)).toEqual(expect.arrayContaining([45, 76]));
});

test.each(['kraft-2014', 'kraft-2015'])('%s gives a louder note a higher velocity', async (name) => {
  const [samples] = [
    Float32Array.from([...synthesise({ score: '0 0.5 A3; 1 0.5 A3' }).audio.open()].flatMap((chunk) => [...chunk])),
  ];
  const { notes } = await transcribe(preset(name), {
    samples: samples.map((value, at) => (at < 40000 ? value : value / 4)),
    sampleRate: 44100,
  });
  const [loud, soft] = notes.filter(({ midi }) => midi === 57).map(({ velocity }) => velocity);
  expect(soft / loud).toBeCloseTo(0.5, 1);
});

test.for([
  ['kraft-2014', 'bach10', 77],
  ['kraft-2014', 'trios', 48],
  ['kraft-2015', 'bach10', 79],
  ['kraft-2015', 'trios', 55],
])('%s on %s has a frame F of at least %i', async ([name, set, floor], context) => {
  needSharedData(context);
  const tracks = readdirSync(sharedData('recordings', set)).filter((file) => file.endsWith('.flac'));
  let sum = 0;
  for (const track of tracks.map((file) => sharedData('recordings', set, file))) {
    const truth = readAnnotation(readFileSync(track.replace('.flac', '.f0.txt')), 'truth.f0.txt');
    sum += score(truth, await transcribe(preset(name), await openAudio(track))).frames['F-measure'];
  }
  expect((100 * sum) / tracks.length).toBeGreaterThanOrEqual(floor);
});
