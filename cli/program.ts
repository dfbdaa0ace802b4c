import { Command, CommanderError } from 'commander';
import packageFile from '../package.json' with { type: 'json' };
import { addCalibrateCommand } from './commands/calibrate/command.ts';
import { addCheckCommand } from './commands/check/command.ts';
import { addEditCommand } from './commands/edit/command.ts';
import { addEvalCommand } from './commands/eval/command.ts';
import { addExploreCommand } from './commands/explore/command.ts';
import { addLiveCommand } from './commands/live/command.ts';
import { addNodesCommand } from './commands/nodes/command.ts';
import { addPresetsCommand } from './commands/presets.ts';
import { addRunCommand } from './commands/run/command.ts';
import { addScoreCommand } from './commands/score/command.ts';
import { addTuneCommand } from './commands/tune/command.ts';
import { addWorkerCommand } from './commands/worker/command.ts';
import { EXIT, reportError } from './messages.ts';

const COMMANDS: readonly ((program: Command) => void)[] = [
  addRunCommand,
  addEditCommand,
  addLiveCommand,
  addEvalCommand,
  addScoreCommand,
  addCalibrateCommand,
  addTuneCommand,
  addExploreCommand,
  addPresetsCommand,
  addNodesCommand,
  addCheckCommand,
  addWorkerCommand,
];

const EXAMPLES = `
Examples:
  pitchpatch run song.wav -o song.mid      turn a recording into MIDI
  pitchpatch edit                          open the editor
  pitchpatch run --help                    show a command's options

Exit status: 0 done, 1 bad input or a failed file, 2 wrong usage.`;

export function createProgram(): Command {
  const program = new Command('pitchpatch')
    .description('Find the pitches and notes in polyphonic music, with patches that you can open and rewire.')
    .version(packageFile.version)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

export async function runProgram(argv: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is its right.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') reportError(error);
    process.exit(error.code === 'EPIPE' ? undefined : EXIT.failed);
  });
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
    else reportError(error);
  }
}
