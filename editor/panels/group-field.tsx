import type { JSX } from 'preact';
import { edits } from '../../graph-runtime/document/edits.ts';
import { changeGraph } from '../commands/patching.ts';
import { useStore } from '../state/store.ts';
import { TextField } from '../widgets/text-field.tsx';

/** The title of the frame around these nodes. Typing one puts them in that group, and clearing it takes them out. */
export function GroupField({ ids }: { ids: readonly string[] }): JSX.Element {
  const { groups } = useStore(({ place }) => ({ groups: place.graph.groups }));
  const shared = groups?.find(({ nodes }) => ids.every((id) => nodes.includes(id)));
  return (
    <TextField
      name="group-title"
      label="Group"
      placeholder="Put in a titled group…"
      value={shared?.title ?? ''}
      onCommit={(title) => changeGraph(edits.setGroup(ids, title.trim()))}
    />
  );
}
