// Kinds of music that are easy to get wrong, in any key. The sampled sounds are TimGM6mb's, which no model was trained on.
import { hzOf, noise, played, tones } from './sounds.ts';

const FONT = 'TimGM6mb';
const MAJOR = [0, 2, 4, 5, 7, 9, 11, 12];

const line = (midis, period, length, start = 0.3) => midis.map((midi, at) => [start + period * at, length, midi]);
const chord = (midis, onset, length) => midis.map((midi) => [onset, length, midi]);
const changed = ({ samples, sampleRate }, change) => ({
  samples: samples.map((sample, at) => change(sample, at / sampleRate, at)),
  sampleRate,
});
const peakOf = ({ samples }) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
const scale = (root) => MAJOR.map((step) => root + step);

/** Each takes a test's context and a transposition, and gives the audio and rows of [onset, length, MIDI note]. */
export const HARD_KINDS = {
  'a quiet passage after a loud one'(context, key) {
    const rows = [
      ...line(scale(55 + key), 0.4, 0.35),
      ...line([...scale(57 + key), ...scale(50 + key)], 0.4, 0.35, 4.5),
    ];
    return [changed(played(context, FONT, 0, rows), (sample, time) => (time > 4.4 ? sample / 100 : sample)), rows];
  },
  'a quiet passage before a loud one'(context, key) {
    const rows = [...line(scale(60 + key), 0.4, 0.35), ...line(scale(52 + key), 0.4, 0.35, 4.5)];
    return [changed(played(context, FONT, 24, rows), (sample, time) => (time < 4.45 ? sample / 100 : sample)), rows];
  },
  'a quiet passage after applause'(context, key) {
    const rows = line([...scale(58 + key), ...scale(65 + key)], 0.4, 0.35, 3.5);
    const [audio, crowd] = [played(context, FONT, 0, rows), noise(7, 1, { pole: 0.5 }).samples];
    const level = 20 * peakOf(audio);
    return [
      changed(audio, (sample, time, at) => sample + (time < 3 ? level * crowd[at] * Math.min(1, 3 - time) : 0)),
      rows,
    ];
  },
  'a held pad'(context, key) {
    const rows = chord(
      [50, 57, 65, 72].map((midi) => midi + key),
      0.3,
      6,
    );
    return [played(context, FONT, 50, rows), rows];
  },
  'a held choir'(context, key) {
    const rows = chord(
      [53, 60, 64, 69].map((midi) => midi + key),
      0.3,
      6,
    );
    return [played(context, FONT, 52, rows), rows];
  },
  'steady chords'(_, key) {
    const rows = [...chord([46 + key, 53 + key, 62 + key], 0.3, 2), ...chord([55 + key, 59 + key, 62 + key], 2.6, 2)];
    return [tones(rows, { partials: 10 }), rows];
  },
  'fast repeats on a flute'(context, key) {
    const rows = line(new Array(18).fill(76 + key), 1 / 6, 0.135);
    return [played(context, FONT, 73, rows), rows];
  },
  'repeated chords on a piano'(context, key) {
    const rows = [43, 55, 59, 62].flatMap((midi) => line(new Array(10).fill(midi + key), 0.23, 0.23));
    return [played(context, FONT, 0, rows), rows];
  },
  'a guitar’s tremolo'(context, key) {
    const rows = line(new Array(20).fill(63 + key), 0.12, 0.12);
    return [played(context, FONT, 24, rows), rows];
  },
  'held notes on a flute, with vibrato'(context, key) {
    // On G5 this sound clicks at its loop like a struck string, and is split: see docs/transcribe.md.
    const rows = line([61 + key, 70 + key, 83 + key], 3, 2.6);
    return [played(context, FONT, 73, rows), rows];
  },
  'held notes on an oboe, with vibrato'(context, key) {
    const rows = line([64 + key, 69 + key, 76 + key], 3, 2.6);
    return [played(context, FONT, 68, rows), rows];
  },
  'the piano’s lowest octave'(context, key) {
    const rows = line([...scale(23 + Math.abs(key)), ...scale(21 + Math.abs(key)).reverse()], 0.55, 0.5);
    return [played(context, FONT, 0, rows), rows];
  },
  'a missing fundamental'(_, key) {
    const rows = line([...scale(47 + key), ...scale(57 + key)], 0.45, 0.4);
    const fundamentals = tones(rows, { partials: 1 }).samples;
    return [changed(tones(rows, { partials: 8 }), (sample, _time, at) => sample - fundamentals[at]), rows];
  },
  'power chords through an amplifier'(context, key) {
    const rows = [45, 48, 43, 50, 45, 47].flatMap((root, at) =>
      chord(
        [0, 7, 12].map((step) => root + step + key),
        0.3 + 0.7 * at,
        0.62,
      ),
    );
    const audio = played(context, FONT, 27, rows);
    const drive = 15 / peakOf(audio);
    return [changed(audio, (sample) => Math.tanh(drive * sample) / 2), rows];
  },
  'drums alone'(context, key) {
    const strokes = [36, 42, 38, 42, 50, 48, 47, 45, 43, 41, 36, 49, 45, 45, 41, 38];
    return [played(context, FONT, 0, line(strokes, 0.3 + key / 50, 0.1), 9), []];
  },
};

export const truthOf = (rows) =>
  rows.map(([onset, length, midi]) => ({ onset, offset: onset + length, hz: hzOf(midi) }));
