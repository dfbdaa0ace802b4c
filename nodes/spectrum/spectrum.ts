import { createAllocator } from '../../dsp/allocator.ts';
import { fftKernelsFor } from '../../dsp/kernels/index.ts';
import { nextPowerOfTwo } from '../../dsp/spectra.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { frames, spectrum } from '../ports.ts';

export default defineNode({
  type: 'spectrum',
  family: 'spectrum',
  purpose: 'Gives the magnitude of each block’s Fourier transform. After `frame` and `window`, this is the STFT.',
  paper: 'Kraft and Zölzer 2015, Eq. 1',
  equation: 'X(k) = |DFT(x)| · gain',
  latex: String.raw`X(k) = |\operatorname{DFT}(x)| \cdot \text{gain}`,
  inputs: { frames: port(frames, 'Blocks, usually windowed.') },
  outputs: { spectrum: port(spectrum, 'Magnitudes.') },
  params: {
    zeroPadding: param.integer({
      description: 'The transform is at least this many times as long as the block, rounded up to a power of two.',
      default: 1,
      min: 1,
      max: 16,
      tooLow: 'Peaks fall between bins. Below 2, an autocorrelation wraps round.',
      tooHigh: 'It is slower, and resolves no more.',
    }),
    maxHz: param.number({
      description: 'Bins above this are left out.',
      unit: 'Hz',
      default: 96000,
      min: 100,
      max: 96000,
      logarithmic: true,
      tooLow: 'High notes lose their partials.',
      tooHigh: 'Later stages spend time on noise.',
    }),
    scale: param.choice({
      description: 'The unit of the magnitudes.',
      choices: {
        amplitude: 'A sinusoid’s peak is as high as its amplitude.',
        'per-sample': 'The DFT divided by the block’s length.',
        unscaled: 'The plain DFT.',
      },
      default: 'amplitude',
    }),
  },
  formats({ params, formats }) {
    const { frameSize, windowMean, sampleRate } = formats.frames;
    const fftSize = nextPowerOfTwo(frameSize * params.zeroPadding);
    const bins = Math.min(fftSize / 2, Math.ceil((params.maxHz * fftSize) / sampleRate)) + 1;
    const gains = { amplitude: 2 / (frameSize * windowMean), 'per-sample': 1 / frameSize, unscaled: 1 };
    return { spectrum: { fftSize, bins, gain: gains[params.scale] } };
  },
  perFrame({ outputFormats }) {
    const { fftSize, bins, gain } = outputFormats.spectrum;
    const fft = fftKernelsFor(fftSize);
    const arrays = new Recycler(createAllocator(bins));
    return borrowing(({ frames: block }) => {
      const magnitudes = arrays.next();
      fft.magnitudes(block, fftSize, gain, magnitudes);
      return { spectrum: magnitudes };
    }, arrays);
  },
});
