import { kernelsFor } from '../../dsp/kernels/index.ts';
import { createNoiseGate } from '../../dsp/noise-gate.ts';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { audio, value } from '../ports.ts';

export default defineNode({
  type: 'normalise',
  family: 'signal',
  purpose: 'Scales audio to a mean power of 1, so that absolute thresholds hold at any recording level.',
  paper: 'Kraft and Zölzer 2014, section 3.1; 2015, section 3',
  equation: 'y = (x − offset) / √power',
  latex: String.raw`y = \frac{x - \text{offset}}{\sqrt{\text{power}}}`,
  inputs: {
    audio: port(audio, 'The recording.'),
    power: port(value, 'Its mean power.'),
    offset: optionalPort(value, 'Its DC offset, which is taken away.'),
  },
  outputs: { audio: port(audio, 'With a mean power of 1.') },
  params: {
    maxGain: param.number({
      description: 'The most that a recording is turned up.',
      unit: 'dB',
      default: 90,
      min: 0,
      max: 140,
      tooLow: 'Quiet recordings lose notes.',
      tooHigh: 'A recording of nothing but noise gives notes.',
    }),
    maxLiveGain: param.number({
      description: 'The same limit for live input, which may be an empty room for minutes.',
      unit: 'dB',
      default: 30,
      min: 0,
      max: 140,
      tooLow: 'A quiet microphone loses notes.',
      tooHigh: 'The room’s noise gives notes.',
    }),
    liveGate: param.number({
      description: 'Live input that stays below this level, from full scale, is muted.',
      unit: 'dB',
      default: -45,
      min: -140,
      max: 0,
      tooLow: 'The room’s noise gives notes.',
      tooHigh: 'Soft notes are lost, and fading ones end early.',
    }),
  },
  perFrame({ params, formats, live }) {
    const gate = live ? createNoiseGate(params.liveGate, formats.audio.sampleRate) : undefined;
    const leastPower = 10 ** (-(live ? params.maxLiveGain : params.maxGain) / 10);
    return borrowing(({ audio: samples, power, offset = 0 }) => {
      const gain = 1 / Math.sqrt(Math.max(power, leastPower));
      const scaled = new Float32Array(samples.length);
      kernelsFor(samples.length).shiftAndScale(samples, offset, gain, scaled);
      gate?.(samples, offset, scaled);
      return { audio: scaled };
    });
  },
});
