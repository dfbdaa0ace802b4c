import { streamOf } from '../../../support/harness.ts';

// Weak onsets keep falling on every note that the stock pitches hold.
const inputs = ({ pitches }) => {
  const eachFrame = (type, make, fields = {}) =>
    streamOf(
      type,
      pitches.packets.map(({ index, data }) => make(new Set(data.map(({ midi }) => midi)), index)),
      { ...pitches.format, type, ...fields },
    );
  const likelihoods = (held) => ({
    salience: new Float32Array(128).map((_, midi) => (held.has(midi) ? 0.75 : 0)),
    hz: new Float32Array(128),
  });
  const onsets = (held, index) =>
    new Float32Array(256).map((_, at) => (index % 12 === 11 && held.has(at / 2) ? 0.45 : 0));
  return {
    semitones: eachFrame('semitones', likelihoods),
    onsets: eachFrame('vector', onsets, { columns: ['strength', 'shift'], rows: 128, firstMidi: 0 }),
  };
};

export default [{ inputs }, { inputs, params: { sureThreshold: 0.6, entryThreshold: 0.7, repeatThreshold: 0.4 } }];
