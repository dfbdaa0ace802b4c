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
import { extractFeatures, featurePatch, networkId } from './extract.ts';
import { rebuild, SHIPPED } from './rebuild.ts';
import { type Clips, fit, renderClips, say } from './stages.ts';

/** For a user's patch, which starts from random weights. */
const USUAL = { clips: 1000, steps: 8000, seed: 1 };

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

function mixed(total: number): Clips {
  const [hard, wavering, restruck, undoubled] = [7, 12, 20, 20].map((oneIn) => Math.floor(total / oneIn));
  return { usual: total - hard - wavering - restruck - undoubled, hard, wavering, restruck, undoubled };
}

async function retrain(options: Options, out: string): Promise<void> {
  const { work, data = [], seed = USUAL.seed, causal = false } = options;
  const { patch, nodes } = await loadUncheckedSetup(options.patch, options);
  featurePatch(patch);
  const own = findPairs(data);
  for (const { path, reason } of own.leftOut) warn(`Left out ${path}: ${reason}`);
  if (data.length > 0 && own.pairs.length === 0)
    throw new InputError(`There is no recording with truth in ${data.join(', ')}.`);
  const clips = mixed(options.clips ?? (data.length > 0 ? 0 : USUAL.clips));
  const examples = [...(await renderClips(work, clips, seed)), ...own.pairs];
  if (examples.length === 0) throw new InputError('There is nothing to train on. Give --data, or --clips above 0.');

  say(`Running the patch on ${examples.length} recordings for their features`);
  const folder = join(work, `features-${basename(out)}`);
  await extractFeatures(patch, examples, folder, nodes);
  const weights = await fit(folder, { steps: options.steps ?? USUAL.steps, seed, causal });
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
  .option(
    '--work <folder>',
    'where audio and features are kept between runs',
    fileURLToPath(new URL('work', import.meta.url)),
  );

const options = command.parse().opts<Options>();
const needsOut = Object.keys(options).find((name) => !['work', 'only'].includes(name));
if (!options.out && needsOut)
  command.error(`error: --${needsOut} needs -o, the file for the trained patch.`, { exitCode: 2 });
await (options.out ? retrain(options, options.out) : rebuild(options.work, options.only)).catch((error: unknown) => {
  reportError(error);
  process.exitCode = 1;
});
