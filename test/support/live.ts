import { expect } from 'vitest';
import { synthesise } from '../../library/demo.ts';
import { createLiveRun, type LiveEvent } from '../../library/live/index.ts';

export const RATE = 44100;
export const TRIAD = [60, 64, 67];

export function join(...parts: Float32Array[]) {
  const samples = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (samples.set(part, at), at + part.length), 0);
  return samples;
}

export const silence = (seconds: number, rate = RATE) => new Float32Array(Math.round(seconds * rate));

export function played(score: string, rate = RATE, settings = {}) {
  return join(...(synthesise({ score, ...settings }, rate).audio.open() as Iterable<Float32Array>));
}

/** A triad that is still sounding where the samples end. */
export const heldTriad = (seconds = 1, rate = RATE) =>
  played(`0.2 ${seconds + 1} C4 E4 G4`, rate).slice(0, seconds * rate);

export async function listen(patch, options = {}) {
  const run = await createLiveRun(patch, { sampleRate: RATE, ...options });
  const events: LiveEvent[] = [];
  run.events().subscribe((event) => events.push(event));
  return { run, events };
}

export async function eventsOf(patch, samples: Float32Array, options = {}) {
  const { run, events } = await listen(patch, options);
  run.push(samples);
  run.end();
  return events;
}

export const starts = (events: LiveEvent[]) => events.filter(({ type }) => type === 'noteOn');
export const pitchesOf = (events: LiveEvent[]) =>
  starts(events)
    .map(({ midi }) => midi)
    .sort((a, b) => a - b);

/** The notes that a synthesiser would still hold. It fails on any event that is out of turn. */
export function stillSounding(events: LiveEvent[]) {
  const sounding = new Map<number, number>();
  let latest = 0;
  for (const { type, midi, time, decidedAt } of events) {
    expect(sounding.has(midi), `${type} ${midi} at ${decidedAt}`).toBe(type === 'noteOff');
    expect(time).toBeGreaterThanOrEqual(sounding.get(midi) ?? 0);
    expect(decidedAt).toBeGreaterThanOrEqual(Math.max(latest, time));
    latest = decidedAt;
    if (type === 'noteOn') sounding.set(midi, time);
    else sounding.delete(midi);
  }
  return [...sounding.keys()].sort((a, b) => a - b);
}

export const ROOMS = ['hiss', 'air', 'rumble', 'hum'] as const;

/** White, pink and brown noise, and mains hum over pink noise, at an RMS level in dB from full scale. */
export function room(kind: (typeof ROOMS)[number], decibels: number, seconds: number, rate = RATE) {
  let [seed, slow, middle, fast] = [1, 0, 0, 0];
  const samples = silence(seconds, rate).map((_, at) => {
    const white = (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 31 - 1;
    slow = 0.998 * slow + 0.1 * white;
    middle = 0.96 * middle + 0.3 * white;
    fast = 0.57 * fast + white;
    if (kind !== 'hum') return kind === 'hiss' ? white : kind === 'rumble' ? slow : slow + middle + fast;
    const mains = [1, 2, 3, 5].reduce((sum, n) => sum + Math.sin((2 * Math.PI * 60 * n * at) / rate) / n, 0);
    return mains + 0.3 * (slow + middle + fast);
  });
  const power = samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
  const gain = 10 ** (decibels / 20) / Math.sqrt(power);
  return samples.map((sample) => gain * sample);
}
