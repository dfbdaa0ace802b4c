import { type Command, Option } from 'commander';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, memoryOption, wholeNumber } from '../../jobs/options.ts';
import { nodesOption, patchOption, repeated, setOption } from '../../patch-options.ts';
import {
  addTableOptions,
  addToleranceOptions,
  holdBackOption,
  scoreOption,
  seedOption,
} from '../../scoring/score-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { TuneOptions } from './flags.ts';

const MORE_HELP = `
--vary takes a name as --set does, alone or with the values to try:
  sacf.exponent                    its whole declared range, or every choice
  threshold.threshold              in ratios, across the range of its input
  threshold.threshold=0.1..0.5     a range
  frames.size=2048,4096,8192       a list

The editor shows a patch's nodes, and \`pitchpatch nodes TYPE\` a node's
parameters with their ranges.

Example:
  pitchpatch tune Bach10 -p kraft-2014 -o mine.json --html plots.html \\
    --vary iterate.salienceThreshold --vary post-filter.minLength=0..0.3`;

export function addTuneCommand(program: Command): void {
  const command = program
    .command('tune')
    .description('search for the parameter values that score best on a data set')
    .argument('<folder...>', 'recordings with truth of the same name; or single recordings')
    .addOption(patchOption())
    .requiredOption('--vary <node.param[=values]>', 'a parameter or control to search (repeatable)', repeated)
    .requiredOption('-o, --output <patch>', 'the file for the tuned patch')
    .addOption(scoreOption())
    .addOption(
      new Option('--search <kind>', 'random steps from the best so far, or a grid')
        .choices(['random', 'grid'])
        .default('random'),
    )
    .option('--trials <number>', 'how many combinations to try', wholeNumber(1, 100_000), 100)
    .addOption(seedOption('the same seed gives the same random search'))
    .addOption(holdBackOption())
    .option('--html <file>', 'write a report with plots')
    .option('--json', 'print every trial as JSON')
    .addOption(setOption())
    .addOption(nodesOption())
    .addOption(channelOption());
  addRunnerOptions(addTruthOptions(addToleranceOptions(addTableOptions(command))))
    .addOption(memoryOption().conflicts('queue'))
    .addHelpText('after', MORE_HELP)
    .action(async (paths: string[], options: TuneOptions) => {
      const { runTune } = await import('./run-tune.ts');
      await runTune(paths, options);
    });
}
