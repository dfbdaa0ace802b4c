import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type MidiEvent, writeMidi } from 'midi-file';
import type { TestContext } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { need, needProgram } from './needs.ts';

const RATE = 22050;
export const hzOf = (midi: number) => 440 * 2 ** ((midi - 69) / 12);

/** Rows of [onset, length, MIDI note or a function of the note's age, amplitude], as tones with falling partials. */
export function tones(
  rows: [number, number, number | ((age: number) => number), number?][],
  { partials = 6, seconds = 0 } = {},
) {
  const end = seconds || Math.max(...rows.map(([onset, length]) => onset + length)) + 0.4;
  const samples = new Float32Array(Math.round(end * RATE));
  for (const [onset, length, pitch, amplitude = 0.1] of rows) {
    let phase = 0;
    for (let at = 0; at < length * RATE; at++) {
      const age = at / RATE;
      const hz = hzOf(typeof pitch === 'number' ? pitch : pitch(age));
      const gain = amplitude * Math.min(1, age / 0.005, (length - age) / 0.015);
      phase += (2 * Math.PI * hz) / RATE;
      for (let partial = 1; partial <= partials && partial * hz < RATE / 2; partial++) {
        samples[Math.round(onset * RATE) + at] += (gain / partial) * Math.sin(partial * phase);
      }
    }
  }
  return { samples, sampleRate: RATE };
}

/** `pole` darkens it: 0 is white, and 0.99 nearly brown. `hum` is the share of 50 Hz mains and its third harmonic. */
export function noise(seconds: number, level: number, { pole = 0, hum = 0, seed = 1 } = {}) {
  const random = seededRandom(seed);
  let state = 0;
  const samples = Float32Array.from({ length: seconds * RATE }, (_, at) => {
    state = pole * state + Math.sqrt(12 * (1 - pole * pole)) * (random() - 0.5);
    const phase = (2 * Math.PI * 50 * at) / RATE;
    return level * (state + hum * (Math.sin(phase) + 0.3 * Math.sin(3 * phase)));
  });
  return { samples, sampleRate: RATE };
}

/** Plays rows of [onset, length, MIDI note] on a General MIDI program, with FluidSynth's own reverb. */
export function played(context: TestContext | undefined, font: string, program: number, rows: number[][], channel = 0) {
  const fluidsynth = needProgram(context, 'fluidsynth');
  const fontPath = `/usr/share/sounds/sf2/${font}.sf2`;
  need(context, existsSync(fontPath), fontPath);
  const timed = rows
    .flatMap(([onset, length, noteNumber]) => [
      { tick: Math.round(960 * onset), type: 'noteOn', noteNumber, velocity: 90 },
      { tick: Math.round(960 * (onset + length)), type: 'noteOff', noteNumber, velocity: 0 },
    ])
    .sort((a, b) => a.tick - b.tick);
  const track = [
    { deltaTime: 0, type: 'programChange', channel, programNumber: program },
    ...timed.map((event, at) => ({ ...event, channel, deltaTime: event.tick - (timed[at - 1]?.tick ?? 0) })),
    { deltaTime: 480, type: 'endOfTrack', meta: true },
  ] as MidiEvent[];
  const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-'));
  try {
    const [midi, raw] = [join(folder, 'in.mid'), join(folder, 'out.raw')];
    writeFileSync(
      midi,
      Buffer.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 480 }, tracks: [track] })),
    );
    const options = ['-niq', '-o', 'synth.dynamic-sample-loading=1', '-r', '44100', '-T', 'raw', '-O', 'float'];
    execFileSync(fluidsynth, [...options, '-F', raw, fontPath, midi], { stdio: 'ignore' });
    const stereo = new Float32Array(Uint8Array.from(readFileSync(raw)).buffer);
    return {
      samples: new Float32Array(stereo.length / 2).map((_, at) => stereo[2 * at] + stereo[2 * at + 1]),
      sampleRate: 44100,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
