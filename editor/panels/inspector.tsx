import type { JSX } from 'preact';
import { currentCanvas } from '../canvas/current.ts';
import { outputAt } from '../edits/place.ts';
import { shortDuration } from '../plots/numbers.ts';
import { useStore } from '../state/store.ts';
import { CommandButton } from '../widgets/button.tsx';
import { GroupField } from './group-field.tsx';
import { describeFormat, NodeInspector } from './node-inspector.tsx';
import { Controls, PatchInspector } from './patch-inspector.tsx';

function WireInspector({ to }: { to: string }): JSX.Element {
  const { place } = useStore(({ place }) => ({ place }));
  const from = place.graph.wires.find((wire) => wire.to === to)?.from ?? '';
  const tap = place.plan.taps.get(place.prefix + from);
  return (
    <>
      <section>
        <h2>
          {from} → {to}
        </h2>
        <p>{outputAt(place, from)?.description}</p>
        {tap && (
          <p class="help">
            <b>{tap.format.type}:</b> {place.nodeSet.portTypes.get(tap.format.type)?.description}.
            <br />
            {describeFormat(tap.format)} · latency {shortDuration(tap.latency)}
          </p>
        )}
        <div class="row">
          <CommandButton name="insert" class="outlined small" text="Insert a node…" />
          <span class="spacer" />
          <CommandButton name="delete" class="small" icon="trash" />
        </div>
      </section>
      <Controls place={place} heading={`Controls of the ${place.kind === 'patch' ? 'patch' : 'subpatch'}`} />
    </>
  );
}

function SelectionInspector({ ids }: { ids: readonly string[] }): JSX.Element {
  return (
    <section>
      <h2>{ids.length} nodes</h2>
      <p class="help">{ids.slice(0, 30).join(', ')}</p>
      <GroupField ids={ids} />
      <div class="row wrapping">
        <CommandButton name="group" class="outlined small" text="Make a subpatch" />
        <CommandButton name="duplicate" class="outlined small" text="Duplicate" />
        <CommandButton name="bypass" class="outlined small" text="Bypass" />
        <span class="spacer" />
        <CommandButton name="delete" class="small" icon="trash" />
      </div>
    </section>
  );
}

export function Inspector(): JSX.Element {
  const { selection, wire, where } = useStore(({ selection, wire, origin, place }) => ({
    selection,
    wire,
    where: `${origin.id} ${place.prefix}`,
  }));
  return (
    <div
      class="inspector"
      role="region"
      aria-label="Inspector"
      key={`${where} ${selection.join()}`}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || selection.length !== 1) return;
        event.preventDefault();
        currentCanvas().view.canvas.focus();
      }}
    >
      {wire !== undefined ? (
        <WireInspector to={wire} />
      ) : selection.length > 1 ? (
        <SelectionInspector ids={selection} />
      ) : selection.length === 1 ? (
        <NodeInspector id={selection[0]} />
      ) : (
        <PatchInspector />
      )}
    </div>
  );
}
