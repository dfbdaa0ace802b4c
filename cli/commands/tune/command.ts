import { type Command, InvalidArgumentError, Option } from 'commander';
import { SCORE_NAMES } from '../../../library/experiments/objectives.ts';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, memoryOption, wholeNumber } from '../../jobs/options.ts';
import { nodesOption, patchOption, repeated, setOption } from '../../patch-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { TuneOptions } from './flags.ts';

const MORE_HELP = `
--vary takes a name as --set does, alone or with the values to try:
  threshold.threshold              its whole declared range, or every choice
  threshold.threshold=0.1..0.5     a range
  frames.size=2048,4096,8192       a list

The editor shows a patch's nodes, and \`pitchpatch nodes TYPE\` a node's
parameters with their ranges.

Example:
  pitchpatch tune Bach10 -p kraft-2014 -o mine.json --html plots.html \\
    --vary iterate.salienceThreshold --vary post-filter.minLength=0..0.3`;

function parseShare(text: string): number {
  const share = text.trim() === '' ? NaN : Number(text);
  if (share >= 0 && share < 1) return share;
  throw new InvalidArgumentError('Give a share from 0 up to 1, such as 0.25.');
}

export function addTuneCommand(program: Command): void {
  const command = program
    .command('tune')
    .description('search for the parameter values that score best on a data set')
    .argument('<folder...>', 'recordings with truth of the same name; or single recordings')
    .addOption(patchOption())
    .requiredOption('--vary <node.param[=values]>', 'a parameter or control to search (repeatable)', repeated)
    .requiredOption('-o, --output <patch>', 'the file for the tuned patch')
    .addOption(new Option('--score <score>', 'what to maximise').choices(SCORE_NAMES).default('frame-f'))
    .addOption(
      new Option('--search <kind>', 'random steps from the best so far, or a grid')
        .choices(['random', 'grid'])
        .default('random'),
    )
    .option('--trials <number>', 'how many combinations to try', wholeNumber(1, 100_000), 100)
    .option('--seed <number>', 'the same seed gives the same random search', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--hold-back <share>', 'the share of recordings kept out of the search, to check it', parseShare, 0.25)
    .option('--html <file>', 'write a report with plots')
    .option('--json', 'print every trial as JSON')
    .addOption(setOption())
    .addOption(nodesOption())
    .addOption(channelOption());
  addRunnerOptions(addTruthOptions(command))
    .addOption(memoryOption().conflicts('queue'))
    .addHelpText('after', MORE_HELP)
    .action(async (paths: string[], options: TuneOptions) => {
      const { runTune } = await import('./run-tune.ts');
      await runTune(paths, options);
    });
}
