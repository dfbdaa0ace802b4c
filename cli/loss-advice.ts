// A loss in words, with the command that mends it.
import type { Loss } from '../library/diagnosis/loss.ts';
import { DEFAULT_PRESET } from '../library/presets.ts';
import { STANDARD_STREAM } from './audio-file.ts';
import type { PatchOptions } from './patch-options.ts';

/** As a shell takes it: cmd knows only double quotes, and within those a POSIX shell would still expand. */
function shellWord(word: string): string {
  if (/^[\w./:=+-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function lossAdvice(
  { message, remedy, defaults = {}, input }: Loss,
  audio: string,
  { patch = DEFAULT_PRESET, set = [], nodes = [], channel }: PatchOptions & { patch?: string; channel?: number },
): string {
  const resets = Object.entries(defaults).map(([name, value]) => `${name}=${value}`);
  const kept = set.filter((assignment) => !Object.hasOwn(defaults, assignment.split('=')[0]));
  const flags = [
    ...[audio === STANDARD_STREAM ? 'AUDIO' : audio, '-p', patch],
    ...[...kept, ...resets].flatMap((assignment) => ['--set', assignment]),
    ...nodes.flatMap((file) => ['--nodes', file]),
    ...(channel === undefined ? [] : ['--channel', String(channel)]),
  ];
  const [lead, ...words] = {
    calibrate: ['To fit it', 'calibrate', ...flags, '-o', 'calibrated.json'],
    reset: ['To try its defaults', 'run', ...flags],
    inspect: ['To see what it gets', 'run', ...flags, '--probe', `${input}=input.csv`],
  }[remedy];
  return `${message} ${lead}:\n  pitchpatch ${words.map(shellWord).join(' ')}`;
}
