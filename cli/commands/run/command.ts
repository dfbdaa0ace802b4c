import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MEDIA_ENDING } from '../../../formats/audio/endings.ts';
import { FORMAT_NAMES, OUTPUT_FORMATS, type OutputFormat } from '../../../formats/output/formats.ts';
import { channelOption } from '../../audio-options.ts';
import { addRunnerOptions, resumeOption } from '../../jobs/options.ts';
import { nodesOption, patchOption, repeated, setOption } from '../../patch-options.ts';
import type { RunFlags } from './flags.ts';
import { addTimingOptions } from './timing-options.ts';

const formatRows = Object.entries(OUTPUT_FORMATS).map(
  ([name, { ending, description }]) => `  ${name.padEnd(7)}${ending.padEnd(12)}${description}`,
);

const MORE_HELP = `
Output formats:
${formatRows.join('\n')}

WAV, AIFF, FLAC, MP3, Ogg Vorbis and Opus are built in. M4A, WebM and video
need ffmpeg on PATH.

Examples:
  pitchpatch run song.wav                         print the notes as a table
  pitchpatch run song.wav -o song.mid             write MIDI
  pitchpatch run song.wav -o song.mid --tempo auto --quantise 1/16
                                                  MIDI on the beat
  pitchpatch run song.wav --from 1:10 --to 1:30   only a part
  pitchpatch run song.mp3 -p kraft-2014 -f csv    another preset; print CSV
  pitchpatch run album --out-dir out -f mid,f0    every recording in a folder
  cat song.flac | pitchpatch run - -o song.mid    read standard input
  pitchpatch run song.wav -p kraft-2015 --probe acf.lag=acf.npy
                                                  take a wire to NumPy

Exit status: 0 done, 1 bad input or a failed file, 2 wrong usage.`;

function parseFormats(list: string, earlier: readonly OutputFormat[] = []): OutputFormat[] {
  // PowerShell passes mid,f0 as "mid f0".
  const formats = list
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((typed) => {
      const name = typed.toLowerCase();
      const format = FORMAT_NAMES.find((known) => known === (name === 'midi' ? 'mid' : name));
      if (!format) throw new InvalidArgumentError(`Choose from: ${FORMAT_NAMES.join(', ')}.`);
      return format;
    });
  return [...new Set([...earlier, ...formats])];
}

/** A recording whose name starts with a dash, as `*.wav` may give, is not a run of flags. */
function shieldRecording(argument: string): string {
  return argument.startsWith('-') && MEDIA_ENDING.test(argument) && existsSync(argument) ? `./${argument}` : argument;
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('turn recordings into notes, MIDI or pitch tracks')
    .argument('<audio...>', 'files, folders, or - for standard input')
    .addOption(patchOption())
    .option(
      '-o, --output <file>',
      'write a file in the format of its ending; - is standard output (repeatable)',
      repeated,
    )
    .option('--out-dir <folder>', 'write each recording’s results here, under its own name')
    .option(
      '-f, --format <formats>',
      'formats for --out-dir, with commas (default: mid), or one to print',
      parseFormats,
    )
    .addOption(channelOption());
  addTimingOptions(command)
    .option('--bends', 'add pitch bends to MIDI, for each note on its own (MPE)')
    .addOption(
      new Option('--probe <node.port=file>', 'write what an output sends to .npy, .csv or .wav (repeatable)')
        .argParser(repeated)
        .conflicts(['queue', 'resume']),
    )
    .addOption(setOption())
    .addOption(nodesOption());
  addRunnerOptions(command)
    .addOption(resumeOption())
    .option('--profile', 'report the speed, each node’s share of the time, and memory')
    .addHelpText('after', MORE_HELP)
    .action(async (paths: string[], flags: RunFlags) => {
      const { runFiles } = await import('./run-files.ts');
      await runFiles(paths, flags);
    });
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (typed) => parseOptions(typed.map(shieldRecording));
}
