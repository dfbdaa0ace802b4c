import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scorePair } from '../../cli/jobs/score-pair.ts';
import { trySettings } from '../../cli/jobs/try-settings.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { SCORES } from '../../library/experiments/objectives.ts';
import { parsePatch, preset, withSettings } from '../../library/index.ts';
import { newCorpus, PATCH, save } from '../support/corpus.ts';

test('the tuned patch scores in eval what tune reports, and threads change nothing', async () => {
  const { at, pitchpatch } = newCorpus();
  const line = 'tune data --vary pick.threshold --vary window.shape --vary drop.minLength=0..0.2 --trials 30 --json';
  const one = await pitchpatch(`${line} -o one.json --jobs 1`);
  const two = await pitchpatch(`${line} -o two.json --jobs 2`, { SPY_MODE: 'meet', SPY: newCorpus().at('.') });
  expect([one.status, two.stdout]).toEqual([0, one.stdout]);
  expect(readFileSync(at('two.json'), 'utf8')).toBe(readFileSync(at('one.json'), 'utf8'));

  const { searched, heldBack, trials, best } = JSON.parse(one.stdout);
  expect([searched.tracks.length, heldBack.tracks.length, trials.length]).toEqual([3, 1, 31]);
  // The low threshold takes harmonics for pitches.
  expect(best['pick.threshold']).toBeGreaterThan(0.05);
  expect(heldBack.after).toBeGreaterThan(heldBack.before + 0.1);
  for (const part of [searched, heldBack]) {
    const files = part.tracks.map(({ name }) => `data/${name}.wav`).join(' ');
    const { patches } = JSON.parse(
      (await pitchpatch(`eval ${files} -p patch.json -p one.json --json --jobs 1`)).stdout,
    );
    expect(patches.map(({ mean }) => mean.frames['F-measure'])).toEqual([part.before, part.after]);
  }
  expect(parsePatch(readFileSync(at('one.json'))).description).toMatch(/^Tuned for frame F: from .* on 1 held back\.$/);
});

test('unchanged stages run once, unless they do not fit in the memory', async () => {
  const { pitchpatch, spied } = newCorpus();
  const line = 'tune data --vary drop.minLength=0..1 --trials 12 --hold-back 0 --json -o out.json --jobs 2';
  const cached = await pitchpatch(line);
  expect(spied()).toHaveLength(4);
  const uncached = await pitchpatch(`${line} --memory 0`);
  expect(spied()).toHaveLength(4 * 13);
  expect(uncached.stdout).toBe(cached.stdout);
  expect([cached, uncached].map(({ stderr }) => stderr.includes('do not all fit in --memory'))).toEqual([false, true]);
});

test('a grid shares its early stages, skips what the check refuses, and is plotted', async () => {
  const { at, pitchpatch, spied } = newCorpus();
  save(at('data/one/<b>.wav'), readFileSync(at('data/one/a.wav')));
  save(at('data/one/<b>.notes.txt'), readFileSync(at('data/one/a.notes.txt')));
  const vary = '--vary drop.minLength=0,0.05,0.1 --vary pick.threshold=0.3,0.8';
  const { stdout } = await pitchpatch(`tune data --search grid ${vary} --hold-back 0 -o out.json --html out.html`);
  // For each recording: the patch as it is, and the two thresholds.
  expect(spied()).toHaveLength(5 * 3);
  expect(stdout).toMatch(/pick.threshold +0.05 +0.8 +0.05 +▁.*█ +0.8\n[^]*Searched: 5 recordings/);
  const page = readFileSync(at('out.html'), 'utf8');
  expect(page).toContain(`"Content-Security-Policy" content="default-src 'none';`);
  expect(page.match(/<svg/g)).toHaveLength(3);
  expect(page).toContain('one/&#60;b&#62;');
  expect(page).not.toMatch(/NaN|Infinity|<script/);

  const clash = '-p kraft-2014 --search grid --vary sacf/low-band.lowHz=80,3000 --json -o out.json';
  const refused = await pitchpatch(`tune data/one/a.wav ${clash}`);
  expect(JSON.parse(refused.stdout)).toMatchObject({ skipped: 1, trials: { length: 2 } });
  expect(refused.stderr).toMatch(/No recording is held back[^]*Skipped 1 combination that cannot run/);
});

test.for(['frame-f', 'mean-f'] as const)('%s from the cache equals a whole run, also through a loop', async (name) => {
  const { at } = newCorpus();
  const [pair] = findPairs([at('data')]).pairs;
  const patch = preset('kraft-2014');
  const probes = [{ 'iterate.salienceThreshold': 0.01 }, { 'post-filter.minLength': 0.9 }, { 'sacf.exponent': 1.5 }];
  const trials = [{}, ...probes, { ...probes[0], ...probes[2] }];
  const expected = [];
  for (const settings of trials)
    expected.push(SCORES[name].of((await scorePair({ patch: withSettings(patch, settings), pair })).scores));
  expect(new Set(expected).size).toBeGreaterThan(2);
  // The second bound holds the small streams and not the large ones.
  for (const cacheBytes of [1e9, 1e9, 2e5]) {
    const job = { search: name + cacheBytes, patch, pair, score: name, probes, trials };
    expect((await trySettings(job, { cacheBytes })).outcomes).toEqual(expected);
  }
});

describe('tune refuses', () => {
  const { at, pitchpatch } = newCorpus();

  test.for([
    ['would overwrite "patch.json"', 2, '--vary pick.threshold -o patch.json'],
    ['would overwrite "data/one/a.wav"', 2, '--vary pick.threshold -o out.json --html data/one/a.wav'],
    ['Did you mean "threshold"', 1, '--vary pick.treshold -o out.json'],
  ] as const)('%s', async ([message, status, flags]) => {
    expect(await pitchpatch(`tune data ${flags}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect([existsSync(at('out.json')), readFileSync(at('patch.json'), 'utf8')]).toEqual([
      false,
      JSON.stringify(PATCH),
    ]);
  });
});
