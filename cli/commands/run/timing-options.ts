// The flags for a part of a recording, and for its beat.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Grid, GRID_NAMES, TEMPO } from '../../../music/beat.ts';

function parseTime(text: string): number {
  if (!/^(\d+:([0-5]?\d:)?[0-5]?\d|\d+|(?=\.\d))(\.\d+)?$/.test(text.trim()))
    throw new InvalidArgumentError('Give seconds, such as 75.5, or minutes and seconds, such as 1:15.5.');
  return text.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

function parseTempo(text: string): number | 'auto' {
  const tempo = Number(text);
  if (text.toLowerCase() === 'auto') return 'auto';
  if (tempo >= TEMPO.lowest && tempo <= TEMPO.highest) return tempo;
  throw new InvalidArgumentError(`Give beats a minute, from ${TEMPO.lowest} to ${TEMPO.highest}, or auto.`);
}

function parseGrid(text: string): Grid {
  const grid = GRID_NAMES.find((name) => [name, name.slice(2)].includes(text.trim().toLowerCase()));
  if (!grid) throw new InvalidArgumentError(`Choose from: ${GRID_NAMES.join(', ')}.`);
  return grid;
}

function parseStrength(text: string): number {
  const strength = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (/\d/.test(text) && strength >= 0 && strength <= 1) return strength;
  throw new InvalidArgumentError('Give a share from 0 to 1, or a percentage such as 80%.');
}

export function addTimingOptions(command: Command): Command {
  const edge = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(parseTime).conflicts('probe');
  return command
    .addOption(edge('--from <time>', 'start here, in seconds or as 1:15.5'))
    .addOption(edge('--to <time>', 'stop here'))
    .option('--from-zero', 'count times from --from, not from the start of the recording')
    .option('--tempo <bpm>', `the MIDI tempo, or auto to find it and the beats (default: ${TEMPO.usual})`, parseTempo)
    .option('--first-beat <time>', 'where a bar starts in the recording, instead of finding a beat', parseTime)
    .option('--quantise <grid>', 'move notes to the beat’s grid: 1/8, 1/16, 1/8t for triplets…', parseGrid)
    .addOption(new Option('--quantize <grid>').argParser(parseGrid).hideHelp())
    .option('--strength <share>', 'how far --quantise moves them, from 0 to 1 (default: 1)', parseStrength);
}
