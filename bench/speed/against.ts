// Whole processes of this build and of another commit, in turns. Only such a ratio holds on a shared machine.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../graph-runtime/errors.ts';
import { table } from './tables.ts';
import { median } from './task.ts';
import { usageOf } from './usage.ts';

const SECONDS = 240;
const PROGRAM = 'dist/pitchpatch.js';

function run(program: string, words: readonly string[], cwd: string = '.'): string {
  // On Windows, npm is a script.
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    cwd,
    encoding: 'utf8',
    shell: program === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) throw new InputError(`${program} ${words[0]} failed: ${error?.message ?? stderr.slice(-2000)}`);
  return stdout.trim();
}

/** Gives the commit's program. The build is kept for the next time. */
function buildCommit(commit: string): string {
  const hash = run('git', ['rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`]);
  const folder = join(tmpdir(), `pitchpatch-${hash}`);
  if (!existsSync(join(folder, 'built'))) {
    console.error(`Building ${commit} in ${folder}…`);
    mkdirSync(folder, { recursive: true });
    run('git', ['archive', '-o', join(folder, 'source.tar'), hash]);
    run('tar', ['xf', 'source.tar'], folder);
    run('npm', ['ci', '--ignore-scripts'], folder);
    run('npm', ['run', 'build:library'], folder);
    writeFileSync(join(folder, 'built'), '');
  }
  return join(folder, PROGRAM);
}

/** The recordings, end to end and over again. The channels differ, as in real stereo. */
function writeSong(files: readonly string[], scratch: string): string {
  const [once, song] = [join(scratch, 'once.wav'), join(scratch, 'song.mp3')];
  const mono = files.map((_, at) => `[${at}]aformat=sample_rates=44100:channel_layouts=mono[part${at}];`);
  const joined = `${mono.join('')}${files.map((_, at) => `[part${at}]`).join('')}concat=n=${files.length}:v=0:a=1`;
  run('ffmpeg', [...files.flatMap((file) => ['-i', file]), '-filter_complex', joined, '-t', String(SECONDS), once]);
  const stereo = ['-af', 'pan=stereo|c0=c0|c1=0.8*c0,adelay=0|3S', '-b:a', '192k'];
  run('ffmpeg', ['-stream_loop', '-1', '-i', once, '-t', String(SECONDS), ...stereo, song]);
  return song;
}

export function compareWith(
  commit: string,
  presets: readonly string[],
  files: readonly string[],
  scratch: string,
  rounds: number,
): string {
  const [other, song] = [buildCommit(commit), writeSong(files, scratch)];
  const known = run(process.execPath, [other, 'presets']).split(/\s+/);
  const rows = presets
    .filter((name) => known.includes(name))
    .map((name) => {
      console.error(`Timing ${name}…`);
      const secondsOf = (program: string): number =>
        usageOf([program, 'run', song, '-p', name, '-o', join(scratch, 'notes.mid')]).cpuSeconds;
      const turns = Array.from({ length: rounds }, () => ({ before: secondsOf(other), now: secondsOf(PROGRAM) }));
      const ratios = turns.map(({ before, now }) => before / now);
      const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
      const speed = SECONDS / median(turns.map(({ now }) => now));
      return [`\`${name}\``, speed.toFixed(0), median(ratios).toFixed(2), range];
    });
  return table(['Preset', '× real time', `× ${commit}`, `Range of ${rounds} turns`], rows);
}
