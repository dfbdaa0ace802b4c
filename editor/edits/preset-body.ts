import { editPatch, edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { nodeOf } from '../../library/wires.ts';

/** A whole patch as the body of a subpatch: audio goes in, and its pitches and notes come out. */
export function asBody(patch: Patch): Patch {
  const steps = Object.entries(patch.nodes).flatMap(([id, { type }]): Edit[] => {
    if (type === 'audio-in') {
      const readers = patch.wires.filter(({ from }) => nodeOf(from) === id);
      return [
        edits.replaceNode(id, 'inlet', { type: 'audio' }),
        ...readers.map(({ to }) => edits.connect(`${id}.out`, to)),
        edits.renameNode(id, id === 'audio' ? id : freshName('audio', patch.nodes)),
      ];
    }
    const [, kind] = /^(pitches|notes)-out$/.exec(type) ?? [];
    const wire = patch.wires.find(({ to }) => nodeOf(to) === id);
    if (!kind || !wire) return [];
    return [
      edits.replaceNode(id, 'outlet', { type: kind, ...(id !== kind && { name: kind }) }),
      edits.disconnect(wire.to),
      edits.connect(wire.from, `${id}.in`),
    ];
  });
  return editPatch(patch, ...steps);
}
