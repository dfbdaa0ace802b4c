// Weights as text, so that a patch can carry them: base64 of the header's length (32 bits), the header (JSON), and then
// each layer's weights and biases (16 bits each). All numbers are little-endian. training/fit/network.py writes it.
import { type FeatureLayout, type Layer, type Model, NOTES, type Tap } from '../../dsp/network/model.ts';
import { InputError } from '../../graph-runtime/errors.ts';

interface Header {
  readonly version: number;
  readonly gate?: number;
  readonly features: FeatureLayout;
  readonly layers: readonly { readonly width: number; readonly taps: readonly Tap[]; readonly biasRows: number }[];
}

const MAX = { layers: 32, width: 128, taps: 64, reach: 64, rows: 128 };

const isWhole = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
const isList = (value: unknown, max: number): boolean => Array.isArray(value) && isWhole(value.length, 1, max);

function demand(holds: boolean, fault: string): void {
  if (!holds) throw new InputError(fault);
}

function readHeader(text: string): { header: Header; numbers: DataView } {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    const end = 4 + new DataView(bytes.buffer).getUint32(0, true);
    const header = { ...JSON.parse(new TextDecoder().decode(bytes.subarray(4, end))) } as Header;
    return { header, numbers: new DataView(bytes.buffer, end) };
  } catch {
    throw new InputError('they are not the text that training writes');
  }
}

/** The message of an `InputError` from here says what is wrong with the weights, as a clause. */
export function parseModel(text: string): Model {
  const { header, numbers } = readHeader(text);
  const { version, features, gate } = header;
  demand(version === 1, 'they are in a format that this version of pitchpatch does not know');
  demand(
    isList(features?.columns, MAX.width) &&
      features.columns.every((name) => typeof name === 'string') &&
      isWhole(features.rows, NOTES, MAX.rows) &&
      typeof features.hop === 'number',
    `they must name 1 to ${MAX.width} features, in ${NOTES} to ${MAX.rows} rows`,
  );
  demand(isList(header.layers, MAX.layers), `they must have 1 to ${MAX.layers} layers`);
  demand(gate === undefined || isWhole(gate, 1, header.layers.length - 2), 'their gate must be an inner layer');

  let position = 0;
  const take = (count: number): Int16Array => {
    demand(position + 2 * count <= numbers.byteLength, 'they are cut short');
    const values = new Int16Array(count);
    for (let at = 0; at < count; at++, position += 2) values[at] = numbers.getInt16(position, true);
    return values;
  };
  const isTap = (tap: Tap): boolean =>
    Array.isArray(tap) && tap.length === 2 && tap.every((step) => isWhole(step, -MAX.reach, MAX.reach));

  const layers = header.layers.map((layer, at): Layer => {
    const rows = at === 0 ? features.rows : NOTES;
    demand(
      isWhole(layer?.width, 8, MAX.width) && layer.width % 8 === 0,
      `the width of layer ${at + 1} must be a multiple of 8, up to ${MAX.width}`,
    );
    const { width, taps, biasRows } = layer;
    demand(
      isList(taps, MAX.taps) && taps.every(isTap),
      `layer ${at + 1} must have 1 to ${MAX.taps} taps, at most ${MAX.reach} frames and semitones away`,
    );
    demand(biasRows === 1 || biasRows === rows, `layer ${at + 1} must have 1 or ${rows} rows of biases`);
    const inputWidth = at === 0 ? features.columns.length : header.layers[at - 1].width;
    return {
      inputWidth,
      width,
      rows,
      taps,
      weights: take(taps.length * inputWidth * width),
      biases: take(biasRows * width),
    };
  });
  demand(position === numbers.byteLength, 'they have more numbers than their layers need');
  return { features, layers, gate };
}
