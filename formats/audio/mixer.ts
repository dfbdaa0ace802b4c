import { kernelsFor } from '../../dsp/kernels/index.ts';
import { type Block, lengthOf } from './recording.ts';

/** Some programs write floats on the scale of 32-bit integers. Anything larger is damage, like NaN. */
const LARGEST_SAMPLE = 2 ** 32;

/** The power of the channels' sum over the sum of their powers is 1 for unrelated channels. This is 10 dB less. */
const CANCELLING_RATIO = 0.1;

/** The power of a signal about its mean, so that a DC offset does not count. */
class Variation {
  private sum = 0;
  private squares = 0;
  private count = 0;

  add(sum: number, squares: number, count: number): void {
    this.sum += sum;
    this.squares += squares;
    this.count += count;
  }

  get energy(): number {
    const energy = this.squares - this.sum ** 2 / Math.max(1, this.count);
    return energy > 1e-9 * this.squares ? energy : 0;
  }
}

/** Averages channels, and keeps count of what went wrong on the way. */
export class Mixer {
  /** Samples that were NaN or infinite, and now are 0. */
  invalidSamples = 0;
  firstInvalidSample = Infinity;
  private readonly parts: Variation[] = [];
  private readonly whole = new Variation();
  private totals = new Float64Array(0);

  /** `position` is the index of the block's first sample in the recording. */
  mix(block: Block, position: number): Float32Array {
    return this.mixSound(block) ?? this.mixCarefully(block, position);
  }

  /** The usual case, on the fast kernels: no invalid sample, and too few channels for 32-bit sums to round twice. */
  private mixSound(block: Block): Float32Array | undefined {
    if (block.length > 2) return undefined;
    const length = lengthOf(block);
    const kernels = kernelsFor(length);
    const isPair = block.length === 2;
    const mono = isPair ? new Float32Array(length) : block[0].slice();
    // The last sums are those of all channels added.
    const sums = isPair ? kernels.mixPair(block[0], block[1], mono) : [kernels.sumsOf(mono)];
    const [ofChannels, total] = [sums.slice(0, block.length), sums[sums.length - 1]];
    if (!ofChannels.every(({ sumOfSquares }) => sumOfSquares <= LARGEST_SAMPLE ** 2)) return undefined;
    ofChannels.forEach(({ sum, sumOfSquares }, channel) =>
      (this.parts[channel] ??= new Variation()).add(sum, sumOfSquares, length),
    );
    this.whole.add(total.sum, total.sumOfSquares, length);
    return mono;
  }

  private mixCarefully(block: Block, position: number): Float32Array {
    const length = lengthOf(block);
    if (this.totals.length < length) this.totals = new Float64Array(length);
    const totals = this.totals.fill(0, 0, length);
    block.forEach((samples, channel) => this.addChannel(samples, (this.parts[channel] ??= new Variation()), position));

    const mono = new Float32Array(length);
    const share = 1 / block.length;
    let sum = 0;
    let squares = 0;
    for (let index = 0; index < length; index++) {
      const total = totals[index];
      mono[index] = total * share;
      sum += total;
      squares += total * total;
    }
    this.whole.add(sum, squares, length);
    return mono;
  }

  get cancels(): boolean {
    return this.whole.energy < CANCELLING_RATIO * this.parts.reduce((total, part) => total + part.energy, 0);
  }

  private addChannel(samples: Float32Array, variation: Variation, position: number): void {
    const { totals } = this;
    let sum = 0;
    let squares = 0;
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index];
      if (Math.abs(sample) <= LARGEST_SAMPLE) {
        totals[index] += sample;
        sum += sample;
        squares += sample * sample;
      } else {
        this.invalidSamples++;
        this.firstInvalidSample = Math.min(this.firstInvalidSample, position + index);
      }
    }
    variation.add(sum, squares, samples.length);
  }
}
