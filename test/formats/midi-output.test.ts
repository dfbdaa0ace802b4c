import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeOutput, type OutputOptions } from '../../formats/output/index.ts';
import type { Note } from '../../music/notes.ts';
import { scratchFolders } from '../support/audio-files.ts';
import { playMidi } from '../support/midi-player.ts';
import { need, needProgram } from '../support/needs.ts';
import { note } from '../support/notes.ts';

const newFolder = scratchFolders();
const hzOf = (midi: number) => 440 * 2 ** ((midi - 69) / 12);
const midiOf = (notes: Note[], options?: OutputOptions) => encodeOutput({ notes, frames: [] }, 'mid', options);
const glide = (onset: number, midi: number, semitones: number[]) =>
  semitones.map((step, index) => ({ time: onset + index / 2, hz: hzOf(midi + step) }));

function saved(bytes: Uint8Array) {
  const path = join(newFolder(), 'a.mid');
  writeFileSync(path, bytes);
  return path;
}

test.for([undefined, 10, 60, 97.3, 133, 1000])('a tempo of %s changes the grid and not the seconds', (tempo) => {
  const { notes, beatsPerMinute } = playMidi(midiOf([note(1, 1.5, 60), note(3599, 3599.5, 60)], { tempo }));
  expect(beatsPerMinute).toBeCloseTo(tempo ?? 120, 2);
  const times = notes.flatMap(({ onset, offset }) => [onset, offset]);
  expect(times).toEqual([1, 1.5, 3599, 3599.5].map((time) => expect.closeTo(time, 3)));
});

test.for([0, NaN, 1001])('a tempo of %d is refused', (tempo) => {
  expect(() => midiOf([], { tempo })).toThrow('The tempo must be from 10 to 1000');
});

test('thousands of notes keep their times and velocities', () => {
  const many = Array.from({ length: 3000 }, (_, at) =>
    note(at / 7, at / 7 + 0.4, 40 + (at % 40), { velocity: 1 + (at % 127) }),
  );
  expect(playMidi(midiOf(many)).notes).toMatchObject(
    many.map(({ onset, offset, midi, velocity }) => ({
      onset: expect.closeTo(onset, 3),
      offset: expect.closeTo(offset, 3),
      midi,
      velocity,
    })),
  );
});

test('a bend moves only its own note', () => {
  const notes = [
    note(0, 2, 60, { contour: glide(0, 60, [0.1, 0.4, -1.5]) }),
    note(0, 2, 64),
    note(3, 4, 67, { hz: hzOf(67.3) }),
  ];
  const courses = playMidi(midiOf(notes, { bends: true })).notes.map(({ bends }) => bends);
  expect(courses).toEqual(
    [[0.1, 0.4, -1.5], [0], [0.3]].map((course) => course.map((step) => expect.closeTo(step, 2))),
  );
  expect(playMidi(midiOf(notes)).notes.map(({ bends }) => bends)).toEqual([[0], [0], [0]]);
});

test('however notes overlap, each starts and ends, none is a drum, and no channel stays bent', () => {
  const anyNote = fc
    .tuple(
      fc.nat(10),
      fc.nat(30),
      fc.integer({ min: 60, max: 63 }),
      fc.array(fc.integer({ min: -60, max: 60 }), { maxLength: 5 }),
    )
    .map(([start, length, midi, steps]) =>
      note(start / 10, (start + length) / 10, midi, { contour: glide(start / 10, midi, steps) }),
    );
  fc.assert(
    fc.property(fc.array(anyNote, { maxLength: 40, size: 'max' }), fc.boolean(), (notes, bends) => {
      const played = playMidi(midiOf(notes, { bends }));
      expect(played.notes).toHaveLength(notes.length);
      expect(played.notes.filter(({ offset, channel }) => Number.isNaN(offset) || channel === 9)).toEqual([]);
      expect(played.finalBends.filter((bend) => bend !== 0)).toEqual([]);
    }),
  );
});

describe.for([false, true])('other programs, with bends %s', (bends) => {
  const bytes = midiOf([note(0.5, 1.5, 69, { contour: glide(0.5, 69, [0, 1]) }), note(2, 3, 69)], { bends, tempo: 83 });

  test('mido reads the file', (context) => {
    need(context, spawnSync('/usr/bin/python3', ['-c', 'import mido']).status === 0, 'python3-mido');
    const script = `
import json, sys, mido
time, events = 0, []
for message in mido.MidiFile(sys.argv[1]):
    time += message.time
    if message.type.startswith('note'): events.append([message.type, message.note, round(time, 2)])
print(json.dumps(events))`;
    expect(JSON.parse(execFileSync('/usr/bin/python3', ['-c', script, saved(bytes)], { encoding: 'utf8' }))).toEqual(
      [0.5, 1.5, 2, 3].map((time, index) => [index % 2 ? 'note_off' : 'note_on', 69, time]),
    );
  });

  test('FluidSynth plays the pitches', (context) => {
    needProgram(context, 'fluidsynth');
    const font = ['TimGM6mb', 'FluidR3_GM'].map((name) => `/usr/share/sounds/sf2/${name}.sf2`).find(existsSync);
    need(context, font !== undefined, 'a General MIDI SoundFont');
    const path = saved(bytes);
    execFileSync('fluidsynth', [...'-niq -R0 -C0 -r 22050 -T raw -O float -F'.split(' '), `${path}.raw`, font!, path]);
    const stereo = new Float32Array(new Uint8Array(readFileSync(`${path}.raw`)).buffer);
    const strength = (time: number, midi: number) => {
      let [real, imaginary] = [0, 0];
      for (let index = Math.round(time * 22050); index < (time + 0.3) * 22050; index++) {
        const phase = (2 * Math.PI * hzOf(midi) * index) / 22050;
        real += stereo[2 * index] * Math.cos(phase);
        imaginary += stereo[2 * index] * Math.sin(phase);
      }
      return Math.hypot(real, imaginary);
    };
    const heard = (time: number) =>
      [68, 68.5, 69, 69.5, 70, 70.5].sort((a, b) => strength(time, b) - strength(time, a))[0];
    expect([0.6, 1.1, 2.1].map(heard)).toEqual([69, bends ? 70 : 69, 69]);
  });
});
