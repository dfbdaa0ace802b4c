import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fragmentOf, paste, removeNodes } from '../../editor/edits/fragment.ts';
import { groupNodes } from '../../editor/edits/group.ts';
import { offersFor } from '../../editor/edits/offers.ts';
import { homeOf, renameNode, setParameters } from '../../editor/edits/parameters.ts';
import { placeAt, refusalOf } from '../../editor/edits/place.ts';
import { insertIntoWire, portsInWire, replaceNode } from '../../editor/edits/rewire.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { PatchHistory } from '../../graph-runtime/document/history.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';
import { SMALL_PATCH } from './small-patch.ts';

const nodeSet = nodeSetWith();
const at = (patch: Patch, ...path: string[]) => placeAt(patch, nodeSet, planPatch(patch, nodeSet), path);
const offer = (patch: Patch, name: string) => offersFor(at(patch)).find((candidate) => candidate.name === name)!;
/** A stream's key sums up every node and parameter upstream of it. */
const meaning = (patch: Patch) =>
  planPatch(patch, nodeSet).steps.find(({ definition }) => definition.type === 'notes-out')?.inputs.notes.key;

test('grouping any selection leaves what the patch computes, or is refused for a cycle', () => {
  const patch = preset('kraft-2015');
  let grouped = 0;
  fc.assert(
    fc.property(fc.subarray(Object.keys(patch.nodes), { minLength: 1, maxLength: 4 }), (ids) => {
      let after: Patch;
      try {
        after = editPatch(patch, groupNodes(at(patch), ids).edit);
      } catch (error) {
        return void expect(error.message).toContain('comes back through');
      }
      grouped++;
      expect(planPatch(after, nodeSet).problems).toEqual([]);
      expect(meaning(after)).toBe(meaning(patch));
    }),
  );
  expect(grouped).toBeGreaterThan(20);
});

test('a control still reaches a node that went into a subpatch, and is edited where its value is stored', () => {
  const controlled = { ...SMALL_PATCH, controls: { step: ['frames.hop'] } };
  let patch = editPatch(controlled, groupNodes(at(controlled), ['frames', 'window']).edit);
  expect(patch.controls).toEqual({ step: ['group.step'] });
  patch = editPatch(patch, setParameters(at(patch), ['group.step'], 100));
  expect(homeOf(at(patch, 'group'), 'frames', 'hop')).toMatchObject({ id: 'group', param: 'step', value: 100 });
  patch = editPatch(patch, setParameters(at(patch, 'group'), ['frames.hop'], 300));
  expect(planPatch(patch, nodeSet).taps.get('spectrum.spectrum')!.format.hop).toBe(300);
});

test('renaming an inlet keeps the wires outside', () => {
  const patch = preset('kraft-2015');
  const renamed = editPatch(patch, edits.inside('level-and-rate', renameNode(at(patch, 'prepare'), 'in', 'raw')));
  expect(renamed.wires).toContainEqual({ from: 'input.audio', to: 'prepare.raw' });
  expect(meaning(renamed)).toBe(meaning(patch));
});

test('a pasted subpatch is a copy of its own, and goes when its node goes', () => {
  const patch = preset('kraft-2014');
  const { edit, ids } = paste(at(patch), fragmentOf(at(patch), ['clip', 'iterate'], {}), {});
  const pasted = editPatch(patch, edit);
  expect(ids).toEqual(['clip-2', 'iterate-2']);
  expect(pasted.wires).toContainEqual({ from: 'clip-2.out', to: 'iterate-2.sacf' });
  expect(pasted.nodes['iterate-2'].body).toBe('pick-and-prune-2');
  expect(editPatch(pasted, removeNodes(at(pasted), ids))).toEqual(patch);
});

test('replacing keeps the wires that fit, by type where the names differ, and tells of the rest', () => {
  const patch = preset('kraft-2015');
  const { edit, id, lost } = replaceNode(at(patch), 'spectral-salience', offer(patch, 'peak-salience'));
  expect({ id, lost }).toEqual({
    id: 'peak-salience',
    lost: [{ from: 'spectrum.spectrum', to: 'spectral-salience.spectrum' }],
  });
  expect(planPatch(editPatch(patch, edit), nodeSet).problems).toEqual([]);
  const requantised = editPatch(patch, replaceNode(at(patch), 'strong', offer(patch, 'combine')).edit);
  expect(requantised.wires).toContainEqual({ from: 'spectral-salience.candidates', to: 'strong.a' });
});

test('a wire is refused for a cycle, and for the type that really flows', () => {
  const place = at(preset('kraft-2014'));
  expect(refusalOf(place, { from: 'iterate.sacf', to: 'clip.in' })).toContain('cycle');
  expect(refusalOf(place, { from: 'clip.out', to: 'window.frames' })).toContain('gives lag');
  expect(refusalOf(at(place.patch, 'iterate'), { from: 'prune.lag', to: 'sacf.next' })).toBeUndefined();
});

test('any run of structural edits leaves a file that loads, and undoes to the start', () => {
  const start = preset('kraft-2014');
  const action = fc.tuple(
    fc.constantFrom('group', 'paste', 'remove', 'replace', 'insert'),
    fc.nat(),
    fc.nat(),
    fc.boolean(),
  );
  const property = fc.property(fc.array(action, { maxLength: 6 }), (actions) => {
    const history = new PatchHistory(start);
    for (const [kind, first, second, inside] of actions) {
      const place = at(history.patch, ...(inside ? ['sacf'] : []));
      const [ids, offers, { wires }] = [Object.keys(place.graph.nodes), offersFor(place), place.graph];
      const chosen = [...new Set([ids[first % ids.length], ids[second % ids.length]])];
      const [wire, other] = [wires[first % wires.length], offers[second % offers.length]];
      const added = paste(place, other.fragment, {});
      const ports = wire && portsInWire(place, wire, other.declared);
      const make = {
        group: () => groupNodes(place, chosen).edit,
        paste: () => paste(place, fragmentOf(place, chosen, {}), {}).edit,
        remove: () => removeNodes(place, chosen),
        replace: () => replaceNode(place, chosen[0], other).edit,
        insert: () => edits.together('', ports ? [added.edit, insertIntoWire(wire, added.ids[0], ports)] : []),
      };
      try {
        history.apply(edits.inside(place.body, make[kind]()));
      } catch (error) {
        if (kind !== 'group' || !(error instanceof InputError)) throw error;
      }
      const { patch } = history;
      expect(parsePatch(stringifyPatch(patch))).toEqual(patch);
      const nodes = [patch, ...Object.values(patch.subpatches ?? {})].flatMap((graph) => Object.values(graph.nodes));
      expect(new Set(nodes.flatMap(({ body }) => body ?? []))).toEqual(new Set(Object.keys(patch.subpatches ?? {})));
    }
    while (history.undoLabel !== undefined) history.undo();
    expect(stringifyPatch({ ...history.patch })).toBe(stringifyPatch({ ...start }));
  });
  fc.assert(property, { numRuns: 40 });
});
