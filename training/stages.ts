// The stages that are written in Python: rendering and fitting.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { findPairs } from '../cli/scoring/pairs.ts';
import { python } from './programs.ts';
import { fetchSounds } from './sounds.ts';
import type { Example } from './truth.ts';

/** How many clips of 10 s to render of each mix of ensembles: see `MIXES` in render/compose.py. */
export type Clips = Partial<Record<'usual' | 'hard' | 'wavering' | 'restruck' | 'undoubled', number>>;

export const say = (message: string): void => void process.stderr.write(`${message}\n`);

/** Clips that are already in `work` are kept. */
export async function renderClips(work: string, clips: Clips, seed: number): Promise<readonly Example[]> {
  const examples: Example[] = [];
  for (const [mix, count] of Object.entries(clips)) {
    if (count === 0) continue;
    say(`Rendering ${count} clips of the ${mix} mix`);
    const folder = resolve(work, `${mix}-${seed}`);
    await python('render', folder, '--clips', count, '--seed', seed, '--mix', mix, '--sounds', await fetchSounds(work));
    // The lowest notes' frequencies could be taken for MIDI numbers.
    for (const pair of findPairs([folder]).pairs.slice(0, count))
      examples.push({ ...pair, truthOptions: { pitchUnit: 'hz' } });
  }
  return examples;
}

export interface FitSettings {
  readonly steps: number;
  readonly seed: number;
  readonly causal: boolean;
  /** The optimiser's greatest step. */
  readonly rate?: number;
  /** Weights to start from, as text. Without them, training starts from random ones. */
  readonly start?: string;
}

/** Gives the weights, as text. */
export async function fit(features: string, { steps, seed, causal, start, rate }: FitSettings): Promise<string> {
  const file = resolve(features, 'weights.txt');
  const flags = causal ? ['--causal'] : [];
  if (rate !== undefined) flags.push('--rate', String(rate));
  if (start !== undefined) {
    flags.push('--start', resolve(features, 'start.txt'));
    writeFileSync(resolve(features, 'start.txt'), start);
  }
  await python('fit', resolve(features), file, '--steps', steps, '--seed', seed, ...flags);
  return readFileSync(file, 'utf8');
}
