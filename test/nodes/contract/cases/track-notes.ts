import { streamOf } from '../../../support/harness.ts';
import { course, likelihoods, onsetsAt } from '../../../support/likelihoods.ts';

// Weak onsets keep falling on every note that the stock pitches hold.
const inputs = ({ pitches }) => {
  const eachFrame = (type, make, fields = {}) =>
    streamOf(
      type,
      pitches.packets.map(({ index, data }) => make(new Set(data.map(({ midi }) => midi)), index)),
      { ...pitches.format, type, ...fields },
    );
  const sounding = (held) => ({
    salience: new Float32Array(128).map((_, midi) => (held.has(midi) ? 0.75 : 0)),
    hz: new Float32Array(128),
  });
  const onsets = (held, index) =>
    new Float32Array(256).map((_, at) => (index % 12 === 11 && held.has(at / 2) ? 0.45 : 0));
  return {
    semitones: eachFrame('semitones', sounding),
    onsets: eachFrame('vector', onsets, { columns: ['strength', 'shift'], rows: 128, firstMidi: 0 }),
  };
};

// No note of the stock music is held for 3 s, so one is added wherever there is music.
const struckAgainLate = (stock) =>
  stock.pitches.packets.some(({ data }) => data.length > 0)
    ? {
        semitones: likelihoods({ 60: course([400, 0.9]) }),
        onsets: onsetsAt(400, [
          [1, 60, 0.9],
          [350, 60, 0.8],
        ]),
      }
    : inputs(stock);

export default [
  { inputs },
  { inputs: struckAgainLate },
  { inputs, params: { sureThreshold: 0.6, entryThreshold: 0.7, repeatThreshold: 0.4 } },
];
