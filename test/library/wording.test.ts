import { expect, test } from 'vitest';
import { percent } from '../../library/wording.ts';

test('a share that rounds to nothing has no sign', () => {
  expect([-0.0004, -0.0006, 0.0004, -0.1, undefined].map(percent)).toEqual(['0.0', '-0.1', '0.0', '-10.0', '-']);
});
