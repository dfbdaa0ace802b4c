import { seededRandom } from '../../dsp/random.ts';

/** Writes weights as text by the format's description, independently of the trainer. */
export function modelText(header, numbers: number[]) {
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, Buffer.from(Int16Array.from(numbers).buffer)]).toString('base64');
}

export function randomModel(seed: number, columns: string[], rows: number, layers, largest = 1500, gate?: number) {
  const random = seededRandom(seed);
  const count = layers.reduce(
    (sum, { width, taps, biasRows }, at) =>
      sum + width * (biasRows + taps.length * (layers[at - 1]?.width ?? columns.length)),
    0,
  );
  const header = { version: 1, features: { columns, rows, hop: 0.01 }, layers, gate };
  const numbers = Array.from({ length: count }, () => Math.round((2 * random() - 1) * largest));
  return { header, numbers, text: modelText(header, numbers) };
}
