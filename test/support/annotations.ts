import { spawnSync } from 'node:child_process';
import type { TestContext } from 'vitest';
import { readAnnotation, type ReadingOptions } from '../../formats/annotations/index.ts';
import { midiToHz } from '../../music/pitch-scale.ts';
import { need } from './needs.ts';

export const note = (onset: number, offset: number, midi: number) => ({ onset, offset, hz: midiToHz(midi) });
export const frame = (time: number, ...midis: number[]) => ({
  time,
  pitches: midis.map((midi) => ({ hz: midiToHz(midi) })),
});

export const read = (content: string | Uint8Array, name = 'truth.txt', options?: ReadingOptions) =>
  readAnnotation(typeof content === 'string' ? Buffer.from(content) : content, name, options);

/** Runs a Python script that has `given` and sets `result`. It is skipped where the module is missing. */
export function python(context: TestContext, module: string, script: string, given: unknown = null) {
  const program = [
    'import json, sys, warnings',
    'warnings.simplefilter("ignore")',
    `try: import ${module}`,
    'except ImportError: sys.exit(77)',
    'given = json.load(sys.stdin)',
    script,
    'print(json.dumps(result))',
  ].join('\n');
  const run = spawnSync('/usr/bin/python3', ['-c', program], { input: JSON.stringify(given), encoding: 'utf8' });
  need(context, !run.error && run.status !== 77, `${module} for /usr/bin/python3`);
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

export const SAMPLE_RATE = 22_050;

/** Two seconds of audio in which the notes sound with five partials each. */
export function tones(notes: ReturnType<typeof note>[]) {
  return Float32Array.from({ length: 2 * SAMPLE_RATE }, (_, index) => {
    const time = index / SAMPLE_RATE;
    let sum = 0;
    for (const { onset, offset, hz } of notes) {
      const level = 0.2 * Math.max(0, Math.min(1, 100 * (time - onset), 100 * (offset - time)));
      for (let partial = 1; partial <= 5; partial++)
        sum += (level / partial) * Math.sin(2 * Math.PI * partial * hz * time);
    }
    return sum;
  });
}
