import { createAllocator } from '../../dsp/allocator.ts';
import { FEATURE_ROWS, featureFormat, levelFeature } from '../../dsp/feature-grid.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { frames, value, vector } from '../ports.ts';

/** The jump of the peak, in dB, at which the feature `rise` reaches 1. */
const FULL_RISE_DB = 20;

export default defineNode({
  type: 'running-peak',
  family: 'signal',
  purpose: 'Follows the level of the loudest recent sound, so that features do not depend on the input level.',
  details: 'The peak jumps up at once and falls slowly.',
  inputs: { frames: port(frames, 'Short frames.') },
  outputs: {
    peak: port(value, 'An amplitude for each frame.'),
    features: port(
      vector,
      "The frame's level below the peak, and how far the peak has just risen; the same in every row.",
    ),
  },
  params: {
    fall: param.number({
      description: 'How fast the peak falls.',
      default: 3,
      min: 0,
      max: 100,
      unit: 'dB/s',
      tooLow: 'One loud bang hides quiet notes for a long time.',
      tooHigh: 'Echoes and background are raised to the level of notes.',
    }),
    floor: param.number({
      description: 'The peak never falls below this level, where 0 dB is a power of 1.',
      default: -90,
      min: -160,
      max: 40,
      unit: 'dB',
      tooLow: 'Background is raised to the level of notes during a long rest.',
      tooHigh: 'Quiet notes are missed.',
    }),
  },
  formats: () => ({ peak: { timing: 'frames' }, features: featureFormat(['level', 'rise']) }),
  stepwise({ params, formats }, emit) {
    const { hop, sampleRate, frameSize, windowMean } = formats.frames;
    const decay = 10 ** ((-params.fall * hop) / sampleRate / 20);
    const floor = 10 ** (params.floor / 20);
    const allocate = createAllocator(2 * FEATURE_ROWS);
    const kernels = kernelsFor(frameSize);
    let peak = floor;
    return borrowing({
      next({ frames }, { index }) {
        const amplitude = Math.sqrt(kernels.sumsOf(frames).sumOfSquares / (frameSize * windowMean));
        const fallen = Math.max(floor, peak * decay);
        peak = amplitude > fallen ? amplitude : fallen;
        const level = levelFeature(amplitude / peak);
        const rise = Math.min(1, (20 * Math.log10(peak / fallen)) / FULL_RISE_DB);
        const features = allocate();
        for (let at = 0; at < features.length; at += 2) {
          features[at] = level;
          features[at + 1] = rise;
        }
        emit.peak(peak, index);
        emit.features(features, index);
      },
    });
  },
});
