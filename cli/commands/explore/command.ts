import type { Command } from 'commander';
import { EXPLORATION_DEFAULTS } from '../../../library/experiments/explore/exploration.ts';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, memoryOption, wholeNumber } from '../../jobs/options.ts';
import { nodesOption, patchOption, setOption } from '../../patch-options.ts';
import {
  addTableOptions,
  addToleranceOptions,
  holdBackOption,
  scoreOption,
  seedOption,
} from '../../scoring/score-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { ExploreFlags } from './flags.ts';

const MORE_HELP = `
Each round tries every stage bypassed, every stage replaced and every fitting
one inserted, and keeps the best change. Nodes from --nodes take part.
Ctrl+C stops the search and writes the best patch so far.

Example:
  pitchpatch explore recordings -p kraft-2014 -o found.json --html found.html`;

export function addExploreCommand(program: Command): void {
  const command = program
    .command('explore')
    .description('search for the wiring that scores best on a data set')
    .argument('<folder...>', 'recordings with truth of the same name; or single recordings')
    .addOption(patchOption('the preset or patch file to start from').makeOptionMandatory())
    .requiredOption('-o, --output <patch>', 'the file for the best patch')
    .addOption(scoreOption())
    .option('--rounds <number>', 'the most changes to make', wholeNumber(1, 100), EXPLORATION_DEFAULTS.rounds)
    .option('--learned', 'also try learned nodes')
    .addOption(seedOption('the same seed gives the same search'))
    .addOption(holdBackOption())
    .option('--html <file>', 'write a report with score against speed')
    .option('--json', 'print the findings as JSON, with each hybrid’s patch');
  addTableOptions(command).addOption(setOption()).addOption(nodesOption()).addOption(channelOption());
  addRunnerOptions(addTruthOptions(addToleranceOptions(command)))
    .addOption(memoryOption().conflicts('queue'))
    .addHelpText('after', MORE_HELP)
    .action(async (paths: string[], flags: ExploreFlags) => {
      const { runExplore } = await import('./run-explore.ts');
      await runExplore(paths, flags);
    });
}
