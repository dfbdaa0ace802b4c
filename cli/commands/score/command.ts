import type { Command } from 'commander';
import { addTableOptions, addToleranceOptions } from '../../scoring/score-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { ScoreOptions } from './flags.ts';

export function addScoreCommand(program: Command): void {
  const command = program
    .command('score')
    .description('score one annotation file against another')
    .argument('<truth>', 'MIREX text, a table, MIDI, JAMS, JSON or a Bach10 .mat file')
    .argument('<estimate>', 'in any of the same formats')
    .option('--json', "print the measures as JSON, under mir_eval's names")
    .option('--details', 'add the breakdowns by polyphony and by kind of error to the JSON');
  addTruthOptions(addToleranceOptions(addTableOptions(command))).action(
    async (truth: string, estimate: string, options: ScoreOptions) => {
      const { runScore } = await import('./run-score.ts');
      await runScore(truth, estimate, options);
    },
  );
}
