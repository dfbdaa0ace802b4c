import { readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runBatch } from '../../cli/jobs/batch.ts';
import { contentsOf, newCorpus, recording, save } from '../support/corpus.ts';

const MEET = { SPY_MODE: 'meet' };

describe('two threads give the same bytes as one', () => {
  const { at, pitchpatch, spied } = newCorpus();
  save(at('data/one/bad.wav'), 'no audio');
  save(at('data/one/bad.notes.txt'), '0 1 A4');
  save(at('data/one/b.wav'), recording(60, 2).subarray(0, 40_044));

  async function both(line: (jobs: number) => string) {
    const one = await pitchpatch(`${line(1)} --jobs 1`);
    expect(new Set(spied().map((place) => place.split(' ')[1]))).toEqual(new Set(['0']));
    const two = await pitchpatch(`${line(2)} --jobs 2`, MEET);
    expect(new Set(spied()).size).toBe(2);
    expect([one.status, two.status, two.stdout]).toEqual([1, 1, one.stdout]);
    expect(two.stderr).toMatch(/1 of 5 \w+ failed:\n {2}"data\/one\/bad.wav" is not audio.*\n$/);
    expect(two.stderr.match(/^warning: "data\/one\/b.wav" is cut short/gm)).toHaveLength(1);
    return two.stdout;
  }

  test('in files', async () => {
    await both((jobs) => `run data --out-dir out${jobs} -f mid,f0,notes,csv,json --bends`);
    expect(Object.keys(contentsOf(at('out2')))).toHaveLength(20);
    expect(contentsOf(at('out2'))).toEqual(contentsOf(at('out1')));
  });

  test('in tables, which keep the order of the inputs', async () => {
    expect(await both(() => 'run data')).toMatch(
      /^data\/one\/a.wav\nOnset[^]*\n\ndata\/one\/b.wav\n[^]*c.wav\n[^]*d.wav\n/,
    );
  });

  test('in scores and their report', async () => {
    const stdout = await both((jobs) => `eval data --json --html ${jobs}.html`);
    expect(JSON.parse(stdout).patches[0].mean.frames.Recall).toBeGreaterThan(0.9);
    expect(readFileSync(at('2.html'), 'utf8')).toBe(readFileSync(at('1.html'), 'utf8'));
  });
});

test('the largest file starts first, results keep their order, and progress only rises', async () => {
  const { at } = newCorpus();
  const items = ['one/a', 'two/d', 'two/c'].map((name) => ({
    name,
    job: { kind: 'run', input: at(`data/${name}.wav`) },
  }));
  const [started, shares] = [[], []];
  const results = await runBatch(items, { onProgress: (_, share) => shares.push(share) }, async ({ name }, advance) => {
    started.push(name);
    advance(0.5);
    return name;
  });
  expect(started).toEqual(['two/d', 'two/c', 'one/a']);
  expect(results).toEqual(['one/a', 'two/d', 'two/c']);
  expect([shares, shares.at(-1)]).toEqual([shares.toSorted(), 1]);
});

test('standard input may be one of several inputs', async () => {
  const { at, start } = newCorpus();
  const { child, ended } = start('run data/one - --out-dir out -f csv --jobs 2', MEET);
  child.stdin.end(recording(69));
  expect((await ended).status).toBe(0);
  expect(readFileSync(at('out/stdin.csv'), 'utf8')).toContain(',A4,');
});

test('--profile adds up the recordings of all threads', async () => {
  const { stderr } = await newCorpus().pitchpatch('run data --out-dir out --jobs 2 --profile', MEET);
  expect(stderr).toMatch(/^spectrum +\d[^]* 5\.5 s of audio/m);
});

test('a thread that dies costs only its own file', async () => {
  const { at, pitchpatch } = newCorpus();
  const { status, stderr } = await pitchpatch('run data --out-dir out --jobs 2', { SPY_MODE: 'crash' });
  expect([status, Object.keys(contentsOf(at('out'))).length]).toEqual([1, 3]);
  expect(stderr).toMatch(/1 of 4 inputs failed:\n.*\.wav": Its thread died/);
});

test('Ctrl+C with threads at work leaves no file behind', async () => {
  const { at, start } = newCorpus();
  const { child, ended, until } = start('run data --out-dir out -f mid,f0 --jobs 2', { SPY_MODE: 'meet and hang' });
  await until(/hanging\nhanging/);
  expect(Object.keys(contentsOf(at('out'))).length).toBeGreaterThan(0);
  child.kill('SIGINT');
  expect([(await ended).signal, contentsOf(at('out'))]).toEqual(['SIGINT', {}]);
});

describe('--resume', () => {
  test('of run does again only what is missing or has changed', async () => {
    const { at, pitchpatch, spied } = newCorpus();
    const runs = async (flags: string) => {
      expect((await pitchpatch(`run data --out-dir out -f csv --jobs 1 ${flags}`.trim())).status).toBe(0);
      return spied().length;
    };
    utimesSync(at('data/one/a.wav'), 1000, 1000);
    expect(await runs('')).toBe(4);
    const first = contentsOf(at('out'));
    expect(await runs('--resume')).toBe(0);

    rmSync(at('out/one/b.csv'));
    save(at('out/two/c.csv'), 'edited');
    expect([await runs('--resume'), contentsOf(at('out'))]).toEqual([2, first]);

    // Other audio, of the same size and with the same date.
    const { size } = statSync(at('data/one/a.wav'));
    save(at('data/one/a.wav'), recording(69));
    utimesSync(at('data/one/a.wav'), 1000, 1000);
    expect([statSync(at('data/one/a.wav')).size, await runs('--resume')]).toEqual([size, 1]);
    expect(readFileSync(at('out/one/a.csv'), 'utf8')).toContain(',A4,');

    expect(await runs('--resume --set pick.threshold=0.9')).toBe(4);
    // The first patch's receipts are still there, but its files are not.
    expect(await runs('--resume')).toBe(4);
  });

  test('of eval prints the same, and notices a new truth or patch', async () => {
    const { at, pitchpatch, spied } = newCorpus();
    const scores = async (flags: string) => [
      (await pitchpatch(`eval ${flags} --json --jobs 1`)).stdout,
      spied().length,
    ];
    await scores('data/one');
    const [resumed, runs] = await scores('data --resume');
    expect([runs, await scores('data')]).toEqual([2, [resumed, 4]]);
    save(at('data/two/c.notes.txt'), '0 1 A2');
    expect(await scores('data --resume')).toEqual([expect.not.stringContaining(resumed), 1]);
    expect((await scores('data --resume --set spy.unused=true'))[1]).toBe(4);
  });

  test('needs files, and goes on without a cache folder', async () => {
    const { at, pitchpatch } = newCorpus();
    expect(await pitchpatch('run data --resume')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--out-dir'),
    });
    const { status, stderr } = await pitchpatch('run data --out-dir out --resume', {
      XDG_CACHE_HOME: at('patch.json'),
    });
    expect([status, stderr.match(/warning: --resume will not know/g)?.length]).toEqual([0, 1]);
  });
});
