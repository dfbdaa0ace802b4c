import { createAllocator } from '../../dsp/allocator.ts';
import { fftKernelsFor, kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { filterbank, lag, spectrum } from '../ports.ts';

export default defineNode({
  type: 'generalised-acf',
  family: 'lag',
  purpose: 'Gives an autocorrelation with compressed magnitudes: one channel, or one for each band of a filterbank.',
  details: 'It undoes the spectrum’s scaling first, so its result does not depend on that choice.',
  paper: 'Kraft and Zölzer 2014, Eq. 3; 2015, Eq. 11',
  equation: 'Ac(m) = IDFT(|X(k)|^γ · Wc(k))',
  latex: String.raw`A_c(m) = \operatorname{IDFT}(|X(k)|^\gamma \, W_c(k))`,
  inputs: {
    spectrum: port(spectrum, 'Magnitudes of a block that was zero-padded to twice its length or more.'),
    weights: optionalPort(filterbank, 'Bands, which are applied after the exponent.'),
  },
  outputs: { lag: port(lag, 'The autocorrelation.') },
  params: {
    exponent: param.number({
      description: 'The exponent γ. 2 gives the ordinary autocorrelation.',
      default: 0.6,
      min: 0.05,
      max: 2,
      tooLow: 'Noise weighs as much as partials.',
      tooHigh: 'Peaks are broad, and the loudest partial rules.',
    }),
    maxLag: param.number({
      description: 'The longest lag that is kept, and so the longest multiple of a period that later stages see.',
      unit: 's',
      default: 0.04644,
      min: 0.002,
      max: 0.5,
      logarithmic: true,
      tooLow: 'Low notes have too few multiples.',
      tooHigh: 'The window has faded the longest lags into noise.',
    }),
  },
  formats({ params, formats: { spectrum: format, weights }, reject }) {
    if (weights && (weights.fftSize !== format.fftSize || weights.sampleRate !== format.sampleRate)) {
      reject(
        'weights',
        `is made for an FFT of ${weights.fftSize} at ${weights.sampleRate} Hz, but the spectrum has ${format.fftSize} at ${format.sampleRate} Hz.`,
      );
    }
    const lags = Math.min(format.fftSize / 2, Math.round(params.maxLag * format.sampleRate)) + 1;
    return { lag: { lags, bands: weights?.bands ?? [{ lowHz: 0, highHz: format.sampleRate / 2 }] } };
  },
  perFrame({ params, formats, outputFormats }) {
    const { fftSize, bins, gain } = formats.spectrum;
    const raise = kernelsFor(bins).createRaiser(1 / gain, params.exponent);
    const fft = fftKernelsFor(fftSize);
    const { lags, bands } = outputFormats.lag;
    const allocate = createAllocator(lags);
    const compressed = new Float32Array(bins);
    const arrays = new Recycler(() => bands.map(allocate));
    // Weights are the same arrays in every frame, and never recycled.
    let designedFor: readonly Float32Array[] | undefined;
    let inverses = [fft.createEvenInverse(fftSize, bins, lags)];
    return borrowing(({ spectrum: magnitudes, weights }) => {
      if (weights && weights !== designedFor) {
        inverses = weights.map((band) => fft.createEvenInverse(fftSize, bins, lags, band));
        designedFor = weights;
      }
      const channels = arrays.next();
      raise(magnitudes, compressed);
      channels.forEach((channel, band) => inverses[band](compressed, channel));
      return { lag: channels };
    }, arrays);
  },
});
