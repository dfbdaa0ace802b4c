import { expect, test } from 'vitest';
import { editPatch, edits, parsePatch, stringifyPatch } from '../../library/index.ts';
import { patchOf } from '../support/harness.ts';

const plain = patchOf(['a', 'b', 'c'].map((id) => [id, 'constant']));
const grouped = editPatch(plain, edits.setGroup(['a', 'b'], 'One "1"'), edits.setGroup(['c'], 'Two'));

test('groups are saved and loaded, and a patch without any says nothing of them', () => {
  expect({ ...parsePatch(stringifyPatch(grouped)) }).toEqual(grouped);
  expect(stringifyPatch(editPatch(grouped, edits.setGroup(['a', 'b', 'c'], '')))).toBe(stringifyPatch(plain));
  expect(stringifyPatch(plain)).not.toContain('groups');
});

test('groups follow their nodes, and go with the last of them', () => {
  expect(editPatch(grouped, edits.renameNode('a', 'z'), edits.removeNode('c')).groups).toEqual([
    { title: 'One "1"', nodes: ['z', 'b'] },
  ]);
  expect(editPatch(grouped, edits.setGroup(['b'], 'Two')).groups.map(({ nodes }) => nodes)).toEqual([
    ['a'],
    ['c', 'b'],
  ]);
});
