import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { transcribeFile } from '../../cli/commands/run/transcribe-file.ts';
import { FORMAT_NAMES } from '../../formats/output/index.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { chunk, formatChunk, int16Bytes, play, riff, scratchFolders } from '../support/audio-files.ts';
import { playMidi } from '../support/midi-player.ts';

const newFolder = scratchFolders();
const FILE_RATE = 3000;
const HOP_SECONDS = 128 / 4001;

// Small, so that an hour takes seconds. Its odd rate makes any rounding in the resampler or the clock add up.
const patch = parsePatch(
  JSON.stringify({
    format: 'pitchpatch',
    version: 1,
    nodes: {
      input: { type: 'audio-in' },
      resample: { type: 'resample', params: { rate: 4001 } },
      frames: { type: 'frame', params: { size: 256, hop: 128 } },
      window: { type: 'window' },
      spectrum: { type: 'spectrum' },
      peaks: { type: 'spectral-peaks' },
      salience: { type: 'spectral-salience' },
      strongest: { type: 'strongest', params: { count: 1 } },
      quantise: { type: 'quantise' },
      threshold: { type: 'threshold', params: { threshold: 0.001 } },
      notes: { type: 'pitches-to-notes' },
      'pitches-out': { type: 'pitches-out' },
      'notes-out': { type: 'notes-out' },
    },
    wires: [
      'input.audio resample.audio',
      'resample.audio frames.audio',
      'frames.frames window.frames',
      'window.frames spectrum.frames',
      'spectrum.spectrum peaks.spectrum',
      'spectrum.spectrum salience.spectrum',
      'peaks.peaks salience.peaks',
      'salience.candidates strongest.in',
      'strongest.out quantise.candidates',
      'quantise.semitones threshold.salience',
      'threshold.pitches notes.pitches',
      'threshold.pitches pitches-out.pitches',
      'notes.notes notes-out.notes',
    ].map((wire) => ({ from: wire.split(' ')[0], to: wire.split(' ')[1] })),
  }),
);

test('a note at 1 s and the same note at 3,599 s are equally well timed in every format', async () => {
  const folder = newFolder();
  const tone = int16Bytes(play([{ midi: 57, onset: 0, offset: 0.6 }], 0.6, FILE_RATE));
  const samples = Buffer.alloc(2 * 3600 * FILE_RATE);
  for (const second of [1, 3599]) samples.set(tone, 2 * second * FILE_RATE);
  const input = join(folder, 'hour.wav');
  writeFileSync(input, riff([formatChunk({ rate: FILE_RATE }), chunk('data', samples)]));

  const outputs = FORMAT_NAMES.map((format) => ({ format, path: join(folder, format) }));
  await transcribeFile({ input, outputs, patch, tempo: 97.3 });
  const read = (format: string) => readFileSync(join(folder, format));
  const rows = (format: string) =>
    read(format)
      .toString()
      .split('\n')
      .map((line) => line.split(/[\t,]/).map(Number));
  const isTheTone = (hz: number) => Math.abs(hz - 220) < 6;
  const onsets = {
    mid: playMidi(read('mid'))
      .notes.filter(({ midi }) => midi === 57)
      .map(({ onset }) => onset),
    f0: rows('f0')
      .filter((row) => isTheTone(row[1]))
      .map(([time]) => time),
    notes: rows('notes')
      .filter((row) => isTheTone(row[2]))
      .map(([onset]) => onset),
    csv: rows('csv')
      .filter((row) => row[2] === 57)
      .map(([onset]) => onset),
    json: (JSON.parse(read('json').toString()).notes as Record<string, number>[])
      .filter(({ midi }) => midi === 57)
      .map((note) => note.onset_seconds),
  };
  for (const [format, times] of Object.entries(onsets)) {
    const early = times[0] - 1;
    const late = times.find((time) => time > 1800)! - 3599;
    expect(Math.abs(early), format).toBeLessThan(2 * HOP_SECONDS);
    expect(Math.abs(late - early), format).toBeLessThanOrEqual(HOP_SECONDS);
  }
});
