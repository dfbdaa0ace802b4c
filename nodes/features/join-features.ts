import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { vector } from '../ports.ts';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'] as const;
const more = optionalPort(vector, 'More features, with the same rows.');

function copyColumn(
  from: Float32Array,
  column: number,
  width: number,
  into: Float32Array,
  place: number,
  stride: number,
): void {
  for (let source = column, target = place; source < from.length; source += width, target += stride)
    into[target] = from[source];
}

export default defineNode({
  type: 'join-features',
  family: 'features',
  purpose: 'Lays tables of features side by side.',
  inputs: { a: port(vector, 'Features.'), b: more, c: more, d: more, e: more, f: more },
  outputs: { features: port(vector, 'All their columns, in order, each named after its input.') },
  params: {},
  formats({ formats, reject }) {
    const { rows, firstMidi } = formats.a;
    const columns: string[] = [];
    for (const name of NAMES) {
      const format = formats[name];
      if (!format) continue;
      if (format.rows !== rows || format.firstMidi !== firstMidi) {
        reject(
          name,
          `must have the same rows as "a": ${rows} from MIDI note ${firstMidi}, not ${format.rows} from ${format.firstMidi}.`,
        );
      }
      columns.push(...format.columns.map((column) => `${name}:${column}`));
    }
    return { features: { rows, firstMidi, columns } };
  },
  perFrame({ outputFormats }) {
    const { rows, columns } = outputFormats.features;
    const stride = columns.length;
    const arrays = new Recycler(createAllocator(rows * stride));
    return borrowing((inputs) => {
      const features = arrays.next();
      let first = 0;
      for (const name of NAMES) {
        const table = inputs[name];
        if (!table) continue;
        const width = (table.length / rows) | 0;
        for (let column = 0; column < width; column++)
          copyColumn(table, column, width, features, first + column, stride);
        first += width;
      }
      return { features };
    }, arrays);
  },
});
