// The stages that are written in Python: rendering and fitting.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { python } from './programs.ts';
import { fetchSounds } from './sounds.ts';

/** Which ensembles play: see `MIXES` in render/compose.py. */
export type Mix = 'usual' | 'hard' | 'wavering';

/** Gives the folder of the clips. Those that are already there are kept. */
export function renderClips(work: string, clips: number, seed: number, mix: Mix): string {
  const folder = resolve(work, `${mix}-${seed}`);
  python('render', folder, '--clips', clips, '--seed', seed, '--mix', mix, '--sounds', fetchSounds(work));
  return folder;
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
export function fit(features: string, { steps, seed, causal, start, rate }: FitSettings): string {
  const file = resolve(features, 'weights.txt');
  const flags = causal ? ['--causal'] : [];
  if (rate !== undefined) flags.push('--rate', String(rate));
  if (start !== undefined) {
    flags.push('--start', resolve(features, 'start.txt'));
    writeFileSync(resolve(features, 'start.txt'), start);
  }
  python('fit', resolve(features), file, '--steps', steps, '--seed', seed, ...flags);
  return readFileSync(file, 'utf8');
}
