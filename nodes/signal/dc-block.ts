import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { audio } from '../ports.ts';

export default defineNode({
  type: 'dc-block',
  family: 'signal',
  purpose: 'Takes away a DC offset and rumble, with no delay and no click at the start.',
  inputs: { audio: port(audio, 'The recording.') },
  outputs: { audio: port(audio, 'Less its running mean.') },
  params: {
    cutoff: param.number({
      description: 'Slower changes than this are removed.',
      unit: 'Hz',
      default: 15,
      min: 0.1,
      max: 150,
      logarithmic: true,
      tooLow: 'Rumble counts towards the level.',
      tooHigh: 'Bass notes lose their fundamental.',
    }),
  },
  stepwise({ params, formats }, emit) {
    const memory = formats.audio.sampleRate / (2 * Math.PI * params.cutoff);
    const state = { count: 0, mean: 0 };
    return {
      next({ audio: samples }, { index }) {
        const centred = new Float32Array(samples.length);
        let { count, mean } = state;
        for (let at = 0; at < samples.length; at++) {
          // Until the memory is full this is the plain mean, so an offset is gone from the first sample.
          if (count < memory) count++;
          mean += (samples[at] - mean) * (1 / count);
          centred[at] = samples[at] - mean;
        }
        state.count = count;
        // In digital silence the mean would sink to denormal numbers, which are slow.
        state.mean = Math.abs(mean) < 1e-100 ? 0 : mean;
        emit.audio(centred, index);
      },
    };
  },
});
