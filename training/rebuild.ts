// The recipes of the newest shipped models, and the rounds that make their weights.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { preset } from '../library/presets.ts';
import { weights as live1 } from '../nodes/learned/models/live-1.ts';
import { weights as transcribe1 } from '../nodes/learned/models/transcribe-1.ts';
import { digest, extractFeatures, featurePatch } from './extract.ts';
import { meanWeights } from './mean-weights.ts';
import { type Clips, fit, renderClips, say } from './stages.ts';

interface Recipe {
  readonly model: string;
  /** The weights of its released forerunner. */
  readonly start: string;
  readonly causal: boolean;
  /** A long round learns its clips by heart, so each has fresh ones. A round's number is its seed. */
  readonly rounds: readonly { readonly clips: Clips; readonly steps: number; readonly rate: number }[];
  /** The model is the mean of this many last rounds. */
  readonly averaged: number;
}

const FOUR_MIXES: Clips = { usual: 2200, hard: 480, wavering: 300, restruck: 160 };
const FIVE_MIXES: Clips = { usual: 2200, hard: 400, wavering: 240, restruck: 160, undoubled: 160 };

export const SHIPPED = {
  transcribe: {
    model: 'transcribe-2',
    start: transcribe1,
    causal: false,
    rounds: [
      { clips: { usual: 2880, hard: 720 }, steps: 40000, rate: 0.0015 },
      { clips: { usual: 1920, hard: 480 }, steps: 9000, rate: 0.0008 },
      { clips: { usual: 1920, hard: 480, wavering: 600 }, steps: 4500, rate: 0.0005 },
      { clips: FOUR_MIXES, steps: 7000, rate: 0.001 },
      { clips: FOUR_MIXES, steps: 7000, rate: 0.0008 },
      { clips: FIVE_MIXES, steps: 7000, rate: 0.0006 },
      { clips: FIVE_MIXES, steps: 6000, rate: 0.0004 },
    ],
    averaged: 4,
  },
  live: {
    model: 'live-2',
    start: live1,
    causal: true,
    rounds: [
      { clips: { usual: 1200, hard: 300 }, steps: 14000, rate: 0.0015 },
      { clips: { usual: 1500, hard: 300, wavering: 400 }, steps: 5000, rate: 0.0006 },
      { clips: { usual: 1700, hard: 400, wavering: 200, restruck: 300 }, steps: 6000, rate: 0.0006 },
    ],
    averaged: 1,
  },
} satisfies Record<string, Recipe>;

/** Gives each round's weights. It goes on from the first round whose weights are not in `work`. */
export async function trainInRounds(
  name: string,
  { start, causal, rounds }: Pick<Recipe, 'start' | 'causal' | 'rounds'>,
  work: string,
): Promise<string[]> {
  const patch = preset(name);
  const plan = rounds.map((round, index) => {
    const folder = join(work, `${name}-round-${index + 1}`);
    const origin = digest([featurePatch(patch), start, causal, rounds.slice(0, index + 1)]);
    return { ...round, seed: index + 1, folder, result: `${folder}-${origin}.txt` };
  });
  const prepare = async (index: number): Promise<void> => {
    if (index === plan.length) return;
    const { clips, seed, folder } = plan[index];
    const examples = await renderClips(work, clips, seed);
    say(`Running the preset ${name} for the features of round ${seed}`);
    await extractFeatures(patch, examples, folder);
  };

  const finished: string[] = [];
  for (const { seed, result } of plan) {
    if (!existsSync(result)) break;
    say(`Round ${seed} of ${name} is finished: taking ${result}`);
    finished.push(readFileSync(result, 'utf8'));
  }
  const learn = async (index: number): Promise<void> => {
    const { steps, rate, seed, folder, result } = plan[index];
    say(`Fitting ${name}, round ${seed} of ${plan.length}`);
    const weights = await fit(folder, { steps, rate, seed, causal, start: finished.at(-1) ?? start });
    finished.push(weights);
    writeFileSync(`${result}.partial`, weights);
    renameSync(`${result}.partial`, result);
    rmSync(folder, { recursive: true });
  };

  await prepare(finished.length);
  for (let index = finished.length; index < plan.length; index++) {
    // A fit takes one core, so the next round is prepared meanwhile. If one fails, the other's work is still kept.
    for (const outcome of await Promise.allSettled([learn(index), prepare(index + 1)]))
      if (outcome.status === 'rejected') throw outcome.reason;
  }
  return finished;
}

export async function rebuild(work: string, only?: string): Promise<void> {
  for (const [name, recipe] of Object.entries(SHIPPED)) {
    if (only && only !== name) continue;
    const weights = meanWeights((await trainInRounds(name, recipe, work)).slice(-recipe.averaged));
    const file = fileURLToPath(new URL(`../nodes/learned/models/${recipe.model}.ts`, import.meta.url));
    writeFileSync(
      file,
      `// Written by training/train.ts. Do not edit.\nexport const weights: string =\n  '${weights}';\n`,
    );
    say(`Wrote ${file}`);
  }
}
