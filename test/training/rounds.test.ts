import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { trainInRounds } from '../../training/rebuild.ts';
import { fit, renderClips } from '../../training/stages.ts';

// The real stages take hours. Here a fit only appends its steps to the weights, which so tell how they were made.
vi.mock('../../training/stages.ts', () => ({
  say: () => {},
  renderClips: vi.fn(async () => []),
  fit: vi.fn(async (_, { start, steps }) => `${start} ${steps}`),
}));

let work;
beforeEach(() => {
  work = mkdtempSync(join(tmpdir(), 'pitchpatch-'));
  onTestFinished(() => rmSync(work, { recursive: true }));
});

async function train(...steps) {
  vi.clearAllMocks();
  const rounds = steps.map((steps) => ({ clips: { usual: 1 }, steps, rate: 0.001 }));
  const results = await trainInRounds('live', { start: 'first', causal: true, rounds }, work);
  expect(results.map((weights) => Number(weights.split(' ').at(-1)))).toEqual(steps);
  return {
    weights: results.at(-1),
    rendered: vi.mocked(renderClips).mock.calls.map(([, , seed]) => seed),
    fitted: vi.mocked(fit).mock.calls.map(([, { seed }]) => seed),
  };
}

test('each round starts from the one before, on clips of its own, and deletes its features', async () => {
  expect(await train(30, 20, 10)).toEqual({ weights: 'first 30 20 10', rendered: [1, 2, 3], fitted: [1, 2, 3] });
  expect(readdirSync(work).map((name) => name.endsWith('.txt'))).toEqual([true, true, true]);
});

test('finished rounds are not run again, unless they or an earlier one have changed', async () => {
  await train(30, 20);
  expect(await train(30, 20)).toEqual({ weights: 'first 30 20', rendered: [], fitted: [] });
  expect(await train(30, 20, 10)).toEqual({ weights: 'first 30 20 10', rendered: [3], fitted: [3] });
  expect(await train(30, 25, 10)).toEqual({ weights: 'first 30 25 10', rendered: [2, 3], fitted: [2, 3] });
});

test('a round that fails keeps its folder, with the checkpoint, and is the first to run again', async () => {
  await train(30);
  vi.mocked(fit).mockImplementationOnce(async (folder) => {
    mkdirSync(join(folder, 'checkpoint'));
    throw new Error('stopped');
  });
  await expect(train(30, 20)).rejects.toThrow('stopped');
  expect(readdirSync(join(work, 'live-round-2'))).toEqual(['checkpoint']);
  expect(await train(30, 20)).toEqual({ weights: 'first 30 20', rendered: [2], fitted: [2] });
});

test('the next clips are rendered during a fit, which is kept if they fail', async () => {
  let hasFailed;
  const failure = new Promise((resolve) => (hasFailed = resolve));
  vi.mocked(fit).mockImplementationOnce(() => failure.then(() => 'slow 30'));
  vi.mocked(renderClips)
    .mockImplementationOnce(async () => [])
    .mockImplementationOnce(async () => {
      setTimeout(hasFailed);
      throw new Error('no sounds');
    });
  await expect(train(30, 20)).rejects.toThrow('no sounds');
  expect(await train(30, 20)).toEqual({ weights: 'slow 30 20', rendered: [2], fitted: [2] });
});
