// Rebuilds the shipped weights, or trains the learned combination of a user's patch. See README.md.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { loadUncheckedSetup } from '../cli/load-setup.ts';
import { reportError, warn } from '../cli/messages.ts';
import { nodesOption, type PatchOptions, patchOption, repeated, setOption } from '../cli/patch-options.ts';
import { findPairs } from '../cli/scoring/pairs.ts';
import { editPatch, edits } from '../graph-runtime/document/edits.ts';
import { stringifyPatch } from '../graph-runtime/document/save.ts';
import { InputError } from '../graph-runtime/errors.ts';
import { preset } from '../library/presets.ts';
import { extractFeatures, featurePatch, networkId } from './extract.ts';
import { fit, type Mix, renderClips } from './stages.ts';
import { weights as live1 } from '../nodes/learned/models/live-1.ts';
import { weights as transcribe1 } from '../nodes/learned/models/transcribe-1.ts';
import type { Example } from './truth.ts';

const SEED = 1;

/** How many clips of 10 s to render of each mix. */
type Clips = Partial<Record<Mix, number>>;

/**
 * The recipes of the newest shipped models. Each starts from its released forerunner. A long round learns its clips by
 * heart, so shorter ones follow on fresh clips: only one round's are in memory at a time.
 */
const SHIPPED = {
  transcribe: {
    model: 'transcribe-2',
    start: transcribe1,
    causal: false,
    rounds: [
      { clips: { usual: 2880, hard: 720 }, steps: 40000, rate: 0.0015 },
      { clips: { usual: 1920, hard: 480 }, steps: 9000, rate: 0.0008 },
      { clips: { usual: 1920, hard: 480, wavering: 600 }, steps: 4500, rate: 0.0005 },
    ],
  },
  live: {
    model: 'live-2',
    start: live1,
    causal: true,
    rounds: [
      { clips: { usual: 1200, hard: 300 }, steps: 14000, rate: 0.0015 },
      { clips: { usual: 1500, hard: 300, wavering: 400 }, steps: 5000, rate: 0.0006 },
    ],
  },
};
/** For a user's patch, which starts from random weights. */
const USUAL = { clips: 1000, steps: 8000 };

interface Options extends PatchOptions {
  readonly patch?: string;
  readonly out?: string;
  readonly data?: readonly string[];
  readonly clips?: number;
  readonly steps?: number;
  readonly seed?: number;
  readonly causal?: boolean;
  readonly only?: keyof typeof SHIPPED;
  readonly work: string;
}

const pathTo = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const say = (message: string): void => void process.stderr.write(`${message}\n`);

function mixed(total: number): Clips {
  const [hard, wavering] = [Math.floor(total / 6), Math.floor(total / 8)];
  return { usual: total - hard - wavering, hard, wavering };
}

function rendered(work: string, clips: Clips, seed: number): readonly Example[] {
  const pairs = Object.entries(clips).flatMap(([mix, count]) => {
    if (count === 0) return [];
    say(`Rendering ${count} clips of the ${mix} mix`);
    return findPairs([renderClips(work, count, seed, mix as Mix)]).pairs.slice(0, count);
  });
  // The lowest notes' frequencies could be taken for MIDI numbers.
  return pairs.map((pair) => ({ ...pair, truthOptions: { pitchUnit: 'hz' } }));
}

async function rebuild({ work, only }: Options): Promise<void> {
  for (const [name, { model, start, causal, rounds }] of Object.entries(SHIPPED)) {
    if (only && only !== name) continue;
    let weights = start;
    for (const [round, { clips, ...settings }] of rounds.entries()) {
      const seed = SEED + round;
      const folder = join(work, round === 0 ? name : `${name}-round-${round + 1}`);
      const examples = rendered(work, clips, seed);
      say(`Running the preset ${name} for its features`);
      await extractFeatures(preset(name), examples, folder);
      weights = fit(folder, { ...settings, seed, causal, start: weights });
    }
    const file = pathTo(`../nodes/learned/models/${model}.ts`);
    writeFileSync(
      file,
      `// Written by training/train.ts. Do not edit.\nexport const weights: string =\n  '${weights}';\n`,
    );
    say(`Wrote ${file}`);
  }
}

async function retrain(options: Options, out: string): Promise<void> {
  const { work, data = [], seed = SEED, causal = false } = options;
  const { patch, nodes } = await loadUncheckedSetup(options.patch, options);
  featurePatch(patch);
  const own = findPairs(data);
  for (const { path, reason } of own.leftOut) warn(`Left out ${path}: ${reason}`);
  if (data.length > 0 && own.pairs.length === 0)
    throw new InputError(`There is no recording with truth in ${data.join(', ')}.`);
  const clips = mixed(options.clips ?? (data.length > 0 ? 0 : USUAL.clips));
  const examples = [...rendered(work, clips, seed), ...own.pairs];
  if (examples.length === 0) throw new InputError('There is nothing to train on. Give --data, or --clips above 0.');

  say(`Running the patch on ${examples.length} recordings for their features`);
  const folder = join(work, `features-${basename(out)}`);
  await extractFeatures(patch, examples, folder, nodes);
  const weights = fit(folder, { steps: options.steps ?? USUAL.steps, seed, causal });
  const id = networkId(patch);
  const trained = editPatch(patch, edits.setParam(id, 'model', weights));
  writeFileSync(out, stringifyPatch(trained));
  say(`Wrote ${out}`);
}

const wholeFrom =
  (least: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`It must be a whole number from ${least}.`);
    return Number(text);
  };

const command = new Command('npm run train --')
  .description(
    'With no -o, rebuilds the shipped weights. With -o, trains a patch and saves it with its weights inside.',
  )
  .addOption(patchOption('the patch to train: a preset’s name or a file'))
  .option('-o, --out <file>', 'where to save the trained patch')
  .option('--data <folder>', 'recordings with their notes, paired as by pitchpatch eval (repeatable)', repeated)
  .option('--clips <count>', 'rendered clips of 10 s to train on; none by default if there is --data', wholeFrom(0))
  .option('--steps <count>', 'steps of the optimiser', wholeFrom(1))
  .option('--seed <number>', 'for the rendered clips and the optimiser', wholeFrom(0))
  .option('--causal', 'train a network that never looks ahead, for live use')
  .addOption(setOption())
  .addOption(nodesOption())
  .addOption(
    new Option('--only <preset>', 'rebuild just one shipped model').choices(Object.keys(SHIPPED)).conflicts('out'),
  )
  .option('--work <folder>', 'where audio and features are kept between runs', pathTo('work'));

const options = command.parse().opts<Options>();
const needsOut = Object.keys(options).find((name) => !['work', 'only'].includes(name));
if (!options.out && needsOut)
  command.error(`error: --${needsOut} needs -o, the file for the trained patch.`, { exitCode: 2 });
await (options.out ? retrain(options, options.out) : rebuild(options)).catch((error: unknown) => {
  reportError(error);
  process.exitCode = 1;
});
