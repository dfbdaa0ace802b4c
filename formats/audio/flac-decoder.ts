// The samples of one FLAC frame (RFC 9639, section 9.2). @audio/decode-flac gives NaN for 12 and 20 bits, so we do it.
import { BitReader } from './bit-reader.ts';
import type { FrameHeader } from './flac-frames.ts';
import { predict } from './flac-prediction.ts';
import type { Block } from './recording.ts';

const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const SUBFRAME = { constant: 0, verbatim: 1, firstFixed: 8, firstLinear: 32 } as const;
const STEREO = { leftSide: 8, sideRight: 9, midSide: 10 } as const;

const scratch: Float64Array[] = [];

/** A frame is decoded in one go, so all streams can share these. */
function scratchFor(channel: number, length: number): Float64Array {
  if (scratch[channel]?.length !== length) scratch[channel] = new Float64Array(length);
  return scratch[channel];
}

/** Null if the frame breaks the format. */
export function decodeFrame(bytes: Uint8Array, header: FrameHeader): Block | null {
  const { layout, channels, bits, samples } = header;
  const reader = new BitReader(bytes, header.headerSize);
  const side = layout === STEREO.sideRight ? 0 : layout >= STEREO.leftSide ? 1 : -1;
  try {
    const decoded = Array.from({ length: channels }, (_, channel) =>
      readSubframe(reader, scratchFor(channel, samples), channel === side ? bits + 1 : bits),
    );
    if (side >= 0) restoreStereo(decoded[0], decoded[1], layout);
    return decoded.map((integers) => scaled(integers, 2 ** (1 - bits)));
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

function scaled(integers: Float64Array, step: number): Float32Array {
  const samples = new Float32Array(integers.length);
  for (let index = 0; index < samples.length; index++) samples[index] = integers[index] * step;
  return samples;
}

function readSubframe(reader: BitReader, samples: Float64Array, fullBits: number): Float64Array {
  const { length } = samples;
  const type = reader.unsigned(7);
  const wastedBits = reader.unsigned(1) === 1 ? reader.unary() + 1 : 0;
  const bits = fullBits - wastedBits;
  if (bits < 1) throw new RangeError('No bits are left for the samples');

  if (type === SUBFRAME.constant) {
    samples.fill(reader.signed(bits));
  } else if (type === SUBFRAME.verbatim) {
    readPlain(reader, samples, 0, length, bits);
  } else if (type >= SUBFRAME.firstFixed && type < SUBFRAME.firstFixed + FIXED_PREDICTORS.length) {
    const order = type - SUBFRAME.firstFixed;
    readPlain(reader, samples, 0, order, bits);
    readResidual(reader, samples, order);
    predict(samples, Float64Array.from(FIXED_PREDICTORS[order]), 0, bits);
  } else if (type >= SUBFRAME.firstLinear && type < 2 * SUBFRAME.firstLinear) {
    const coefficients = new Float64Array(type - SUBFRAME.firstLinear + 1);
    readPlain(reader, samples, 0, coefficients.length, bits);
    const precision = reader.unsigned(4) + 1;
    const shift = reader.signed(5);
    readPlain(reader, coefficients, 0, coefficients.length, precision);
    readResidual(reader, samples, coefficients.length);
    predict(samples, coefficients, shift, bits);
  } else {
    throw new RangeError('Reserved subframe type');
  }

  const factor = 2 ** wastedBits;
  if (wastedBits > 0) for (let index = 0; index < length; index++) samples[index] *= factor;
  return samples;
}

function readPlain(reader: BitReader, target: Float64Array, start: number, end: number, bits: number): void {
  for (let index = start; index < end; index++) target[index] = reader.signed(bits);
}

function readResidual(reader: BitReader, samples: Float64Array, order: number): void {
  const parameterBits = 4 + reader.unsigned(2);
  const partitionSize = samples.length / 2 ** reader.unsigned(4);
  if (parameterBits > 5 || !Number.isInteger(partitionSize) || partitionSize < order) {
    throw new RangeError('Impossible residual');
  }
  const escape = (1 << parameterBits) - 1;
  for (let start = order, end = partitionSize; end <= samples.length; start = end, end += partitionSize) {
    const parameter = reader.unsigned(parameterBits);
    if (parameter === escape) readPlain(reader, samples, start, end, reader.unsigned(5));
    else reader.rice(samples, start, end, parameter);
  }
}

function restoreStereo(first: Float64Array, second: Float64Array, layout: number): void {
  if (layout === STEREO.sideRight) {
    for (let index = 0; index < first.length; index++) first[index] += second[index];
    return;
  }
  const sideShare = layout === STEREO.midSide ? 0.5 : 0;
  for (let index = 0; index < first.length; index++) {
    const left = first[index] + Math.ceil(sideShare * second[index]);
    first[index] = left;
    second[index] = left - second[index];
  }
}
