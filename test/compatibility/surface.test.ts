// `npm run freeze` adds a release's new lines to the list. None is ever taken out, except to widen a range.
import { expect, test } from 'vitest';
import { presentSurface, releasedSurface } from './surface.ts';

test('every released export, flag, preset, node, port, parameter and default is still there', () => {
  const [released, present] = [releasedSurface(), new Set(presentSurface())];
  expect(released.length).toBeGreaterThan(0);
  expect(released.filter((fact) => !present.has(fact))).toEqual([]);
});
