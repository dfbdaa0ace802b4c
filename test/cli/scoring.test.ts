import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { scorePair } from '../../cli/jobs/score-pair.ts';
import { runProgram } from '../../cli/program.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { preset } from '../../library/presets.ts';
import { note, SAMPLE_RATE, tones } from '../support/annotations.ts';

const root = mkdtempSync(join(tmpdir(), 'pitchpatch-scoring-'));
vi.stubEnv('XDG_CACHE_HOME', join(root, 'cache'));
afterAll(() => rmSync(root, { recursive: true }));

function save(name: string, content: string | Uint8Array) {
  const path = join(root, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

async function pitchpatch(...words: string[]) {
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true));
  await runProgram(['node', 'pitchpatch', ...words]);
  const [stdout, stderr] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  vi.restoreAllMocks();
  return { stdout, stderr, status };
}

const samples = Buffer.from(tones([note(0.2, 0.8, 57), note(1, 1.6, 64)]).buffer);
const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const wav = Buffer.concat([
  ...[Buffer.from('RIFF'), words(36 + samples.length), Buffer.from('WAVEfmt ')],
  words(16, 0x1_0003, SAMPLE_RATE, 4 * SAMPLE_RATE, 0x20_0004),
  ...[Buffer.from('data'), words(samples.length), samples],
]);
const RIGHT = '0.2 0.8 A3\n1 1.6 E4\n';
const WRONG = '0.2 0.8 F#5\n1 1.6 F2\n';
const ODD_NAME = "<img src=x onerror=alert(1)> & 'co'";

for (const [name, truth] of Object.entries({ 'one/a': RIGHT, 'one/b': RIGHT, [`two/${ODD_NAME}`]: WRONG })) {
  save(`sets/${name}.wav`, wav);
  save(`sets/${name}.notes.txt`, truth);
}
save('sets/one/alone.wav', wav);
const sets = join(root, 'sets');

describe('score', () => {
  const truth = save('truth.txt', '0 1 60\n1 2 64\n');
  const estimate = save('estimate.csv', 'onset,offset,hz\n0,1,261.6\n1,2,659.3\n');

  test('names the flag that settles a doubt', async () => {
    expect(await pitchpatch('score', truth, estimate)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('--pitch-unit'),
    });
  });

  test("prints JSON under mir_eval's names", async () => {
    const { stdout } = await pitchpatch('score', truth, estimate, '--pitch-unit', 'midi', '--json');
    expect(JSON.parse(stdout)).toEqual({
      frames: expect.objectContaining({ Precision: 0.5, 'Chroma Precision': 1 }),
      notes: expect.objectContaining({ 'F-measure_no_offset': 0.5, 'Onset_F-measure': 1 }),
    });
  });

  test('prints tables and the method', async () => {
    const { stdout } = await pitchpatch('score', truth, estimate, '--pitch-unit', 'midi');
    expect(stdout).toMatch(/F-measure +50.0 +100.0[^]*Octave +100.0 +100.0[^]*within 50 cents/);
  });

  test('warns of an empty file, and names a missing one', async () => {
    expect(await pitchpatch('score', estimate, save('empty.txt', ''))).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('holds no pitch'),
    });
    expect(await pitchpatch('score', estimate, 'lost.mid')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"lost.mid"'),
    });
  });
});

describe('eval', () => {
  test('averages over tracks, then over sets', async () => {
    const { stdout, status } = await pitchpatch('eval', sets, '-p', 'kraft-2015', '-p', 'kraft-2014', '--json');
    const { patches, leftOut } = JSON.parse(stdout);
    const recall = (scores: { notes: Record<string, number> }) => scores.notes.Recall_no_offset;
    expect(status).toBe(0);
    expect(patches.map(({ name }: { name: string }) => name)).toEqual(['kraft-2015', 'kraft-2014']);
    const [{ tracks, sets: means, mean, meanOverTracks }] = patches;
    expect([tracks.map(recall), means.map(recall), recall(mean), recall(meanOverTracks)]).toEqual([
      [1, 1, 0],
      [1, 0],
      0.5,
      2 / 3,
    ]);
    expect(leftOut).toEqual([{ path: join(sets, 'one/alone.wav'), reason: 'no truth has its name' }]);
  });

  test('prints a table, says what it paired, and writes a report in which names stay text', async () => {
    const report = join(root, 'report.html');
    const { stdout, stderr } = await pitchpatch('eval', sets, '-p', 'kraft-2015', '--html', report);
    expect(stdout).toMatch(/Mean of one[^]*Mean of two +0.0 +0.0[^]*Mean of 2 sets[^]*mean of the sets[^]*time grid/);
    expect(stderr).toMatch(/a\.wav with a\.notes\.txt[^]*alone\.wav: no truth/);
    const page = readFileSync(report, 'utf8');
    expect(page).toContain('&#60;img src=x');
    expect(page).not.toMatch(/<img|<script|<link|url\(/);
    for (const verdict of ['hits', 'falseAlarms', 'misses']) expect(page).toContain(`<path class="${verdict}" d="M`);
  });

  test('never writes the report over an input, also through a link', async () => {
    const truth = join(sets, 'one/a.notes.txt');
    symlinkSync(truth, join(root, 'link.html'));
    expect((await pitchpatch('eval', sets, '-p', 'kraft-2015', '--html', join(root, 'link.html'))).status).toBe(2);
    expect(readFileSync(truth, 'utf8')).toBe(RIGHT);
  });

  test('a bad recording or truth fails alone, and a truth that outlasts its audio gets a warning', async () => {
    for (const name of ['good', 'typo', 'long']) save(`mixed/${name}.wav`, wav);
    save('mixed/noise.wav', 'no audio');
    for (const name of ['good', 'noise']) save(`mixed/${name}.lab`, RIGHT);
    save('mixed/typo.lab', `${RIGHT}2 x A3`);
    save('mixed/long.lab', `${RIGHT}9 10 A3`);
    const { stdout, stderr, status } = await pitchpatch('eval', join(root, 'mixed'), '-p', 'kraft-2015');
    expect(status).toBe(1);
    expect(stdout).toMatch(/good +\d+\.\d[^]*noise +failed[^]*less the failed/);
    expect(stderr).toMatch(/typo.lab: line 3, column 3[^]*long.wav" ends at 2.0 s[^]*error: .*noise.wav/);
  });

  test('takes single recordings, and refuses a folder without a pair', async () => {
    expect(findPairs([join(sets, 'one/b.wav')]).pairs.map(({ name }) => name)).toEqual(['b']);
    const folder = dirname(save('bare/a.wav', wav));
    expect(await pitchpatch('eval', folder, '-p', 'kraft-2015')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing to score'),
    });
  });

  test('a job and its result survive JSON, and a patch without notes has no note scores', async () => {
    const whole = preset('kraft-2015');
    const kept = (address: string) => whole.nodes[address.split('.')[0]].type !== 'notes-out';
    const nodes = Object.fromEntries(Object.entries(whole.nodes).filter(([id]) => kept(id)));
    const patch = { ...whole, layout: undefined, nodes, wires: whole.wires.filter(({ to }) => kept(to)) };
    const result = await scorePair(
      JSON.parse(JSON.stringify({ patch, pair: findPairs([sets]).pairs[0], rolls: true })),
    );
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(Object.keys(result.scores)).toEqual(['frames']);
    expect(result.scores.frames!.Recall).toBeGreaterThan(0.9);
  });
});
