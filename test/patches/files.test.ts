import { expect, test } from 'vitest';
import { patchFiles } from '../../library/generated/patches.ts';
import { checkPatch, parsePatch, preset, presetNames, stringifyPatch } from '../../library/index.ts';
import { partFiles } from '../../library/presets.ts';

test.each(patchFiles)('$name is stored as saving writes it', ({ text }) => {
  expect(stringifyPatch({ ...parsePatch(text) })).toBe(text);
});

test.each(presetNames)('%s is whole, described, and carries exact copies of the parts', (name) => {
  const patch = preset(name);
  expect(checkPatch(patch)).toEqual([]);
  expect(patch).toMatchObject({ title: expect.any(String), description: expect.any(String) });
  expect(Object.values(patch.nodes).map(({ type }) => type)).toEqual(
    expect.arrayContaining(['pitches-out', 'notes-out']),
  );
  for (const part of partFiles.filter((file) => patch.subpatches?.[file.name])) {
    const { nodes, wires, controls } = parsePatch(part.text);
    const carried = patch.subpatches[part.name];
    expect({ nodes: carried.nodes, wires: carried.wires, controls: carried.controls }).toEqual({
      nodes,
      wires,
      controls,
    });
  }
});
