import { hzToMidi, midiToHz } from '../../music/pitch-scale.ts';
import { dataOf, runNode, streamOf } from './harness.ts';

export { midiToHz };

/** Peaks of a tone whose harmonic h has `amplitudes[h - 1]`. */
export const tone = (hz: number, amplitudes: number[], inharmonicity = 0) =>
  amplitudes
    .map((amplitude, at) => ({ hz: (at + 1) * hz * Math.sqrt(1 + inharmonicity * (at + 1) ** 2), amplitude }))
    .filter(({ amplitude }) => amplitude > 0);

/** Tones together. Partials within 3 Hz become one peak. */
export function mix(...tones) {
  const peaks = [];
  for (const { hz, amplitude } of tones.flat().sort((a, b) => a.hz - b.hz)) {
    if (peaks.length > 0 && hz - peaks.at(-1).hz < 3) peaks.at(-1).amplitude += amplitude;
    else peaks.push({ hz, amplitude });
  }
  return peaks;
}

/** Pitches from `{ midi: salience }`. */
export const chord = (saliences: Record<number, number>) =>
  Object.entries(saliences)
    .filter(([, salience]) => salience > 0)
    .map(([midi, salience]) => ({ midi: Number(midi), hz: midiToHz(Number(midi)), salience }));

export const pitchStream = (frames: Record<number, number>[], format = {}) =>
  streamOf('pitches', frames.map(chord), format);

export const constantOf = (value: number) => streamOf('value', [value], { timing: 'value' });

/** The notes that have any salience, in any of its three forms. */
export const notesIn = (data) =>
  'salience' in data
    ? [...data.salience.keys()].filter((midi) => data.salience[midi] > 0)
    : data.map(({ hz, midi }) => midi ?? Math.round(hzToMidi(hz)));

/** The frames that a node sends from each output. */
export async function outputsOf(node, inputs, params = {}, environment = {}) {
  const streams = await runNode(node, inputs, params, environment);
  return Object.fromEntries(Object.entries(streams).map(([name, stream]) => [name, dataOf(stream)]));
}
