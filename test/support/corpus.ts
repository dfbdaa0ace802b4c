import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { floatWav, play } from './audio-files.ts';
import { scratchFolder } from './command.ts';
import { projectRoot } from './needs.ts';

const SPY_MODULE = join(projectRoot, 'test/support/spy.js');
const RATE = 8000;

/** Strong peaks are pitches. The spy lies between the threshold and `drop`. */
export const PATCH = {
  format: 'pitchpatch',
  version: 1,
  nodes: {
    input: { type: 'audio-in' },
    frames: { type: 'frame', params: { size: 512, hop: 128 } },
    window: { type: 'window' },
    spectrum: { type: 'spectrum' },
    peaks: { type: 'spectral-peaks' },
    salience: { type: 'peak-salience' },
    scale: { type: 'normalise-salience' },
    quantise: { type: 'quantise' },
    pick: { type: 'threshold', params: { threshold: 0.05 } },
    spy: { type: 'spy' },
    drop: { type: 'drop-short', params: { minLength: 0.02 } },
    notes: { type: 'pitches-to-notes' },
    'pitches-out': { type: 'pitches-out' },
    'notes-out': { type: 'notes-out' },
  },
  wires: [
    'input.audio frames.audio',
    'frames.frames window.frames',
    'window.frames spectrum.frames',
    'spectrum.spectrum peaks.spectrum',
    'peaks.peaks salience.peaks',
    'salience.candidates scale.in',
    'scale.out quantise.candidates',
    'quantise.semitones pick.salience',
    'pick.pitches spy.pitches',
    'spy.pitches drop.pitches',
    'drop.pitches notes.pitches',
    'drop.pitches pitches-out.pitches',
    'notes.notes notes-out.notes',
  ].map((wire) => ({ from: wire.split(' ')[0], to: wire.split(' ')[1] })),
};

export const recording = (midi: number, seconds = 1) =>
  floatWav([play([{ midi, onset: 0.1, offset: seconds - 0.1 }], seconds, RATE)], RATE);

export function save(path: string, content: string | Uint8Array) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Every file below a folder, hidden ones too, with its bytes. */
export function contentsOf(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

const children: ChildProcess[] = [];
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

export function launch(program: string, words: string[], options = {}) {
  const child = spawn(program, words, options);
  children.push(child);
  const said = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => {
      said[name] += text;
      child.emit('said');
    });
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...said }));
  async function until(pattern: RegExp) {
    while (!pattern.test(said.stdout + said.stderr)) {
      const outcome = await Promise.race([once(child, 'said'), ended]);
      if ('status' in outcome) throw new Error(`It ended without saying ${pattern}:\n${said.stderr}`);
    }
  }
  return { child, ended, until };
}

const root = scratchFolder();

/** A folder with the patch and, in `data`, four recordings of different lengths in two sets. */
export function newCorpus() {
  const folder = mkdtempSync(join(root, 'corpus-'));
  const at = (name: string) => join(folder, name);
  for (const [index, name] of ['one/a', 'one/b', 'two/c', 'two/d'].entries()) {
    const [midi, seconds] = [57 + 3 * index, 1 + index / 4];
    save(at(`data/${name}.wav`), recording(midi, seconds));
    save(at(`data/${name}.notes.txt`), `0.1\t${seconds - 0.1}\t${440 * 2 ** ((midi - 69) / 12)}\n`);
  }
  save(at('patch.json'), JSON.stringify(PATCH));

  const startBare = (words: string[], env = {}) =>
    launch(process.execPath, [join(projectRoot, 'dist/pitchpatch.js'), ...words], {
      cwd: folder,
      env: { ...process.env, XDG_CACHE_HOME: at('cache'), SPY: folder, ...env },
    });
  /** Adds the patch and the spy to a command. */
  function start(line: string, env = {}) {
    const [command, ...words] = line.split(' ');
    const patch = command === 'worker' || words.includes('-p') ? [] : ['-p', 'patch.json'];
    return startBare([command, ...patch, '--nodes', SPY_MODULE, ...words], env);
  }
  /** The process and thread of each of the spy's runs since the last call. */
  function spied() {
    const lines = existsSync(at('log')) ? readFileSync(at('log'), 'utf8').split('\n').filter(Boolean) : [];
    writeFileSync(at('log'), '');
    return lines;
  }
  return { at, start, startBare, spied, pitchpatch: (line: string, env = {}) => start(line, env).ended };
}
