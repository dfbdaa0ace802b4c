import { expect, test, vi } from 'vitest';
import { hasSimd } from '../../dsp/kernels/index.ts';
import * as fast from '../../library/index.ts';

// At this rate every preset resamples.
const { audio } = fast.synthesise({}, 48000);
// The whole piece, so that two of the shortest notes, which rounding can tip, are under the 1 % that may differ.
const samples = Float32Array.from([...audio.open()].flatMap((chunk) => [...chunk]));
const results = (library, name) => library.transcribe(library.preset(name), { samples, sampleRate: 48000 });
const cellsOf = ({ frames }) =>
  new Set(frames.flatMap(({ pitches }, at) => pitches.map(({ midi }) => `${at} ${midi}`)));

const simdIsThere = hasSimd();
vi.resetModules();
const plain = await import('../../library/index.ts');
const plainChoice = await import('../../dsp/kernels/index.ts');
vi.stubGlobal('WebAssembly', undefined);
const simdIsThereWithout = plainChoice.hasSimd();
vi.unstubAllGlobals();

test('the SIMD kernels are used where there is WebAssembly, and only there', () => {
  expect([simdIsThere, simdIsThereWithout]).toEqual([true, false]);
});

test.each(fast.presetNames)('%s finds the same pitches on the plain kernels', async (name) => {
  const [expected, actual] = [cellsOf(await results(plain, name)), cellsOf(await results(fast, name))];
  const common = [...expected].filter((cell) => actual.has(cell)).length;
  expect(expected.size).toBeGreaterThan(20);
  expect(common / Math.max(expected.size, actual.size)).toBeGreaterThan(0.99);
});
