// The flags that say where jobs run.
import { type Command, InvalidArgumentError, Option } from 'commander';

const MOST_THREADS = 1024;
export const USUAL_MEMORY_MB = 1024;

export interface RunnerFlags {
  readonly jobs?: number;
  readonly queue?: string;
  readonly data?: string;
  readonly nodes?: readonly string[];
  /** Megabytes. */
  readonly memory?: number;
}

export function wholeNumber(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
  };
}

export function jobsOption(): Option {
  return new Option('--jobs <number>', 'threads to use (default: one for each core)').argParser(
    wholeNumber(1, MOST_THREADS),
  );
}

export function memoryOption(): Option {
  const description = `megabytes in which a search keeps the stages that do not change (default: ${USUAL_MEMORY_MB})`;
  return new Option('--memory <megabytes>', description).argParser(wholeNumber(0, 1_000_000));
}

export function dataOption(): Option {
  return new Option('--data <folder>', 'the folder that the queue’s machines share (default: the current one)');
}

export function resumeOption(): Option {
  return new Option('--resume', 'skip what an earlier run did with the same patch, options and files');
}

/** The address is checked later, since commander would print a wrong one with its password. */
export function addRunnerOptions(command: Command): Command {
  return command
    .addOption(jobsOption().conflicts('queue'))
    .option('--queue <url>', 'send the jobs to `pitchpatch worker` processes, through redis://HOST:PORT')
    .addOption(dataOption());
}
