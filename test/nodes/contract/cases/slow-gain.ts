import { audioStream, samplesOf } from '../../../support/harness.ts';

// The stock audio, and then the same 30 dB down.
export default [
  {
    inputs: ({ audio }) => {
      const samples = samplesOf(audio);
      return { audio: audioStream(Float32Array.from([...samples, ...samples.map((sample) => sample / 30)])) };
    },
  },
];
