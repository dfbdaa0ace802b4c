import type { Command } from 'commander';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, memoryOption } from '../../jobs/options.ts';
import { nodesOption, patchOption, setOption } from '../../patch-options.ts';
import { addToleranceOptions, scoreOption } from '../../scoring/score-options.ts';
import { addTruthOptions } from '../../scoring/truth-options.ts';
import type { CalibrateFlags } from './flags.ts';

const MORE_HELP = `
Each salience has a scale of its own, so after a swap a threshold may pass
everything or nothing. One recording is enough to mend that. If it has no
truth of the same name, the notes of the preset transcribe stand in.

Example:
  pitchpatch calibrate song.wav -p swapped.json -o mended.json`;

export function addCalibrateCommand(program: Command): void {
  const command = program
    .command('calibrate')
    .description('fit a patch’s thresholds to the scale of their inputs')
    .argument('<audio...>', 'recordings or folders, with or without truth')
    .addOption(patchOption())
    .requiredOption('-o, --output <patch>', 'the file for the calibrated patch')
    .addOption(scoreOption())
    .option('--json', 'print the values and scores as JSON')
    .addOption(setOption())
    .addOption(nodesOption())
    .addOption(channelOption());
  addRunnerOptions(addTruthOptions(addToleranceOptions(command)))
    .addOption(memoryOption().conflicts('queue'))
    .addHelpText('after', MORE_HELP)
    .action(async (paths: string[], flags: CalibrateFlags) => {
      const { runCalibrate } = await import('./run-calibrate.ts');
      await runCalibrate(paths, flags);
    });
}
