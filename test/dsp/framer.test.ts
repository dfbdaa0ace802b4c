import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createFramer } from '../../dsp/framer.ts';

test('each block holds its own samples, and is sent as soon as the last has come, however the input is cut', () => {
  const [sizes, starts] = [fc.integer({ min: 1, max: 70 }), fc.nat(200)];
  const cuts = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(sizes, sizes, fc.constantFrom(0, 0.5, 1), starts, cuts, (size, hop, share, start, lengths) => {
      const lead = Math.floor(share * size);
      const sent = [];
      const framer = createFramer({ size, hop, lead }, (block, index) => sent.push([index, ...block]));
      const first = Math.ceil(start / hop);
      let end = start;
      for (const length of lengths) {
        const samples = Float32Array.from({ length }, (_, at) => 1 + end + at);
        framer.push(samples, end);
        end += length;
        expect(sent.length).toBe(Math.max(0, Math.floor((end + lead - size) / hop) + 1 - first));
      }
      const count = Math.max(sent.length, Math.ceil(end / hop) - first);
      framer.flush();
      const sampleAt = (place) => (place >= start && place < end ? 1 + place : 0);
      const blockOf = (index) => Array.from({ length: size }, (_, at) => sampleAt(index * hop - lead + at));
      expect(sent).toEqual(Array.from({ length: count }, (_, at) => [first + at, ...blockOf(first + at)]));
    }),
  );
});
