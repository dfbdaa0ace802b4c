import type { Packet } from '../../graph-runtime/declare/port.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { AudioSource } from '../../music/notes.ts';
import type { Span } from './protocol.ts';

const BLOCK = 8192;
/** Samples behind each entry of the waveform's overview. */
const SUMMARY = 256;
/** One gigabyte: about 100 minutes at 44.1 kHz. */
const MOST_SAMPLES = 2 ** 28;

/** A decoded recording, held in blocks so that it is never copied whole. */
export class Samples implements AudioSource {
  readonly sampleRate: number;
  length = 0;
  peak = 0;
  readonly #blocks: Float32Array[] = [];
  /** For each block, the lowest and highest sample of each stretch. */
  readonly #summaries: Float32Array[] = [];

  constructor(sampleRate: number) {
    this.sampleRate = sampleRate;
  }

  get duration(): number {
    return this.length / this.sampleRate;
  }

  append(chunk: Float32Array): void {
    if (this.length + chunk.length > MOST_SAMPLES) {
      const minutes = Math.floor(MOST_SAMPLES / this.sampleRate / 60);
      throw new InputError(
        `The editor holds up to ${minutes} minutes at ${this.sampleRate} Hz. \`pitchpatch run\` takes any length.`,
      );
    }
    for (let from = 0; from < chunk.length;) {
      const offset = this.length % BLOCK;
      if (offset === 0) {
        this.#blocks.push(new Float32Array(BLOCK));
        this.#summaries.push(new Float32Array((2 * BLOCK) / SUMMARY));
      }
      const part = chunk.subarray(from, from + BLOCK - offset);
      const summary = this.#summaries[this.#summaries.length - 1];
      this.#blocks[this.#blocks.length - 1].set(part, offset);
      for (let at = 0; at < part.length; at++) {
        const entry = 2 * Math.floor((offset + at) / SUMMARY);
        if (part[at] < summary[entry]) summary[entry] = part[at];
        else if (part[at] > summary[entry + 1]) summary[entry + 1] = part[at];
      }
      for (const extreme of summary) this.peak = Math.max(this.peak, Math.abs(extreme));
      from += part.length;
      this.length += part.length;
    }
  }

  *packets({ from, to }: Span): Generator<Packet<Float32Array>> {
    const end = Math.min(this.length, to * this.sampleRate);
    for (let block = Math.max(0, Math.floor((from * this.sampleRate) / BLOCK)); block * BLOCK < end; block++) {
      yield { index: block * BLOCK, data: this.#blocks[block].subarray(0, this.length - block * BLOCK) };
    }
  }

  *open(): Generator<Float32Array> {
    for (const { data } of this.packets({ from: 0, to: Infinity })) yield data;
  }

  /** Fills `target` from sample `start` on, with silence beyond the ends. */
  read<Target extends Float32Array>(start: number, target: Target): Target {
    const span = { from: start / this.sampleRate, to: (start + target.length) / this.sampleRate };
    return copySamples(this.packets(span), start, target);
  }

  /** The lowest and the highest sample in each of `columns` equal parts of a span. */
  outline({ from, to }: Span, columns: number): Float32Array {
    const outline = new Float32Array(2 * columns);
    const width = ((to - from) * this.sampleRate) / columns;
    const step = width >= 2 * SUMMARY ? SUMMARY : 1;
    for (let column = 0; column < columns; column++) {
      const first = Math.max(0, Math.floor(from * this.sampleRate + column * width));
      let [low, high] = [Infinity, -Infinity];
      for (let at = first; at < Math.min(this.length, first + width + 1); at += step) {
        const [block, offset] = [Math.floor(at / BLOCK), at % BLOCK];
        const entry = 2 * Math.floor(offset / SUMMARY);
        low = Math.min(low, step === 1 ? this.#blocks[block][offset] : this.#summaries[block][entry]);
        high = Math.max(high, step === 1 ? this.#blocks[block][offset] : this.#summaries[block][entry + 1]);
      }
      if (low <= high) outline.set([low, high], 2 * column);
    }
    return outline;
  }
}

export function copySamples<Target extends Float32Array>(
  packets: Iterable<Packet<Float32Array>>,
  start: number,
  target: Target,
): Target {
  target.fill(0);
  for (const { index, data } of packets) {
    const [from, to] = [Math.max(index, start), Math.min(index + data.length, start + target.length)];
    if (from < to) target.set(data.subarray(from - index, to - index), from - start);
  }
  return target;
}
