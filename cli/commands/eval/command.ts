import type { Command } from 'commander';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, resumeOption } from '../../jobs/options.ts';
import { nodesOption, patchOption, repeated, setOption } from '../../patch-options.ts';
import { addTableOptions, addToleranceOptions, seedOption } from '../../scoring/score-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { EvalOptions } from './flags.ts';

export function addEvalCommand(program: Command): void {
  const command = program
    .command('eval')
    .description('run patches on a data set and score them')
    .argument('<folder...>', 'recordings with truth of the same name; or single recordings')
    .addOption(patchOption('a preset’s name or a patch file (repeatable, to compare)').argParser(repeated))
    .addOption(setOption())
    .addOption(nodesOption())
    .addOption(channelOption())
    .option('--details', 'also print every measure, and the breakdowns by polyphony and by kind of error')
    .option('--json', 'print everything as JSON')
    .option('--html <file>', 'write a report with piano rolls');
  addTableOptions(command).addOption(seedOption('for the intervals of the differences between patches'));
  addRunnerOptions(addTruthOptions(addToleranceOptions(command)))
    .addOption(resumeOption())
    .action(async (paths: string[], options: EvalOptions) => {
      const { runEval } = await import('./run-eval.ts');
      await runEval(paths, options);
    });
}
