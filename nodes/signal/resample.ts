import { createResampler, resamplerDelay } from '../../dsp/resampler.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { audio } from '../ports.ts';
import { FILTER_LENGTH } from '../../dsp/polyphase.ts';

export default defineNode({
  type: 'resample',
  family: 'signal',
  purpose: 'Converts audio to one sample rate, so that sizes in samples mean the same for every recording.',
  inputs: { audio: port(audio, 'At any rate.') },
  outputs: { audio: port(audio, 'At the chosen rate, with no time offset.') },
  params: {
    rate: param.integer({
      description: 'The rate of the output.',
      unit: 'Hz',
      default: 44100,
      min: 4000,
      max: 192000,
      logarithmic: true,
      tooLow: 'Partials above half the rate are lost.',
      tooHigh: 'Frames cover less time, and everything is slower.',
    }),
    filterLength: param.integer({
      description: 'The length of the filter, in samples at the lower rate.',
      default: FILTER_LENGTH,
      min: 8,
      max: 256,
      tooLow: 'The top of the band is dulled, and aliases get into it.',
      tooHigh: 'It is slower, and the latency grows.',
    }),
  },
  formats: ({ params }) => ({ audio: { sampleRate: params.rate } }),
  lookAhead: ({ params, formats }) =>
    formats.audio.sampleRate === params.rate
      ? 0
      : resamplerDelay(formats.audio.sampleRate, params.rate, params.filterLength),
  stepwise({ params, formats }, emit) {
    if (formats.audio.sampleRate === params.rate)
      return { next: (inputs, { index }) => emit.audio(inputs.audio, index) };
    let outputIndex: number | undefined;
    const send = (samples: Float32Array): void => {
      const index = outputIndex ?? 0;
      outputIndex = index + samples.length;
      emit.audio(samples, index);
    };
    const resampler = createResampler(formats.audio.sampleRate, params.rate, send, params.filterLength);
    return {
      next(inputs, { time }) {
        outputIndex ??= Math.round(time * params.rate);
        resampler.process(inputs.audio);
      },
      end: () => resampler.flush(),
    };
  },
});
