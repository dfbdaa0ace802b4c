import { streamOf } from './harness.ts';
import { hzOf } from './sounds.ts';

/** Frames 10 ms apart, from a course of likelihoods for each MIDI note. */
export function likelihoods(courses: Record<number, number[]>, hz = hzOf) {
  const frames = Object.values(courses)[0].map((_, at) => ({
    salience: new Float32Array(128).map((_, midi) => courses[midi]?.[at] ?? 0),
    hz: new Float32Array(128).map((_, midi) => hz(midi)),
  }));
  return streamOf('semitones', frames);
}

export const course = (...runs: [number, number][]) => runs.flatMap(([frames, value]) => new Array(frames).fill(value));

/** As pick-onsets gives them, from rows of [frame, MIDI note, strength]. */
export function onsetsAt(frames: number, rows) {
  const tables = Array.from({ length: frames }, () => new Float32Array(256));
  for (const [frame, midi, strength] of rows) tables[frame][2 * midi] = strength;
  return streamOf('vector', tables, { columns: ['strength', 'shift'], rows: 128, firstMidi: 0 });
}
