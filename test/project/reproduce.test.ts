import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mixOf } from '../../scripts/reproduce/bach10.ts';
import { countFrames, meanOfTracks, pooled } from '../../scripts/reproduce/protocol.ts';
import { frame } from '../support/annotations.ts';
import { scratchFolder } from '../support/command.ts';
import { needSharedData, projectRoot, sharedData } from '../support/needs.ts';

const folder = scratchFolder();
const reproduce = (...words) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'scripts/reproduce/main.ts', ...words], {
    cwd: projectRoot,
    encoding: 'utf8',
  });

test('frames count as sets of notes, or of pitch classes', () => {
  const truth = [frame(0, 48, 60, 60.2, 64), frame(0.01, 50)];
  const estimate = [frame(0, 60.4, 72, 67), frame(0.01)];
  expect(countFrames(truth, estimate, false)).toEqual({ hits: 1, estimated: 3, expected: 4 });
  expect(countFrames(truth, estimate, true)).toEqual({ hits: 1, estimated: 2, expected: 3 });
});

test('one paper pools its tracks, and the other takes their mean', () => {
  const tracks = [
    { hits: 1, estimated: 1, expected: 1 },
    { hits: 2, estimated: 3, expected: 7 },
  ];
  expect(pooled(tracks)).toMatchObject({ f: 50, precision: 75, recall: 37.5 });
  expect(meanOfTracks(tracks)).toMatchObject({ f: 70, accuracy: 62.5 });
});

test('a mix has the sum of its stems and the pitches of all', () => {
  const stem = (midi, ...chunks) => ({
    audio: { sampleRate: 8000, open: () => chunks.map((chunk) => Float32Array.from(chunk)) },
    truth: [frame(0, midi)],
  });
  const { audio, truth } = mixOf([stem(60, [1, 2], [3]), stem(64, [10])]);
  expect([...audio.open()[0]]).toEqual([11, 2, 3]);
  expect(truth).toEqual([frame(0, 60, 64)]);
});

test('a folder with no piece is refused, and no page is written', () => {
  const { status, stderr } = reproduce(folder, '-o', join(folder, 'none.html'));
  expect([status, existsSync(join(folder, 'none.html'))]).toEqual([1, false]);
  expect(stderr).toContain('holds no Bach10 piece');
});

test('the published piece gives a page that says how much it covers', { timeout: 600_000 }, (context) => {
  needSharedData(context);
  const { status, stderr } = reproduce(sharedData('as-published', 'bach10'), '-o', join(folder, 'page.html'));
  expect(status, stderr).toBe(0);
  const text = readFileSync(join(folder, 'page.html'), 'utf8')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');
  const after = (label) => Number(text.split(label)[1].trim().split(' ')[0]);
  expect(text).toContain('1 piece of Bach10');
  expect(text).toContain('Duets: 6 of');
  // Against a wrong voice of the truth, a stem would score near 0.
  expect(after('Solos: 4 of the paper’s 40')).toBeGreaterThan(75);
  expect(after('Quartets: 1 of the paper’s 10')).toBeGreaterThan(75);
});
