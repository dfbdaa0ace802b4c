// What a node says on the canvas when one click can mend it.
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { findSetting } from '../../graph-runtime/plan/settings.ts';
import type { Loss } from '../../library/diagnosis/loss.ts';
import { alignInputs } from '../commands/patching.ts';
import { needsRetime } from '../edits/retime.ts';
import { adoptPatch } from '../experiment/kept.ts';
import { clamp } from '../plots/numbers.ts';
import { probe } from '../state/probes.ts';
import { getState, useStore } from '../state/store.ts';
import { Button, CommandButton } from '../widgets/button.tsx';
import { currentCanvas } from './current.ts';

const [GAP, EDGE] = [6, 4];

/** Hangs under a node, or over it where there is no room, and follows it. */
function Note({ id, label, children }: { id: string; label: string; children: ComponentChildren }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { view } = currentCanvas();
    const follow = (): void => {
      const [note, node] = [element.current, view.nodes.get(id)];
      if (!note || !node) return;
      const [left, top] = view.ds.convertOffsetToCanvas([node.pos[0], node.pos[1]]);
      const below = top + node.shape.height * view.ds.scale + GAP;
      const { clientWidth, clientHeight } = view.canvas;
      const y = below + note.offsetHeight < clientHeight ? below : top - GAP - note.offsetHeight;
      note.style.left = `${clamp(left, EDGE, clientWidth - note.offsetWidth - EDGE)}px`;
      note.style.top = `${clamp(y, EDGE, clientHeight - note.offsetHeight - EDGE)}px`;
    };
    follow();
    const drawn = view.drawn.subscribe(follow);
    return () => drawn.unsubscribe();
  });
  return (
    <div ref={element} class="node-note" role="status" aria-label={label}>
      {children}
    </div>
  );
}

function resetToDefaults({ node, defaults = {} }: Loss): void {
  const { patch, nodeSet } = getState().place;
  const reset = Object.entries(defaults).reduce(
    (edited, [name, value]) => findSetting(edited, nodeSet, name).set(value),
    patch,
  );
  adoptPatch(reset, `Reset ${node}`);
}

export function NodeNotes(): JSX.Element {
  const { loss, place } = useStore(({ loss, place }) => ({ loss, place }));
  const [closed, setClosed] = useState<Loss>();
  /** The node on the canvas that is, or holds, the one with this full id. */
  const shownAs = (fullId: string = ''): string | undefined =>
    fullId.startsWith(place.prefix) ? fullId.slice(place.prefix.length).split('/')[0] : undefined;
  const lostAt = loss !== closed && shownAs(loss?.node);
  const unaligned = place.plan.problems.find((problem) => needsRetime(problem) && shownAs(problem.node));
  return (
    <>
      {loss && lostAt && (
        <Note id={lostAt} label="Where the result is lost">
          <p>{loss.message}</p>
          <div class="row">
            {loss.remedy === 'calibrate' && <CommandButton name="calibrate" class="primary small" text="Calibrate" />}
            {loss.remedy === 'reset' && (
              <Button class="primary small" text="Use its defaults" onClick={() => resetToDefaults(loss)} />
            )}
            <Button class="outlined small" text="Probe its input" onClick={() => probe(loss.input)} />
            <Button class="small" icon="close" title="Dismiss" onClick={() => setClosed(loss)} />
          </div>
        </Note>
      )}
      {unaligned && (
        <Note id={shownAs(unaligned.node) ?? ''} label="Inputs with different hops">
          <p>The inputs of {unaligned.node} come at different hops.</p>
          <Button
            class="primary small"
            text="Align them with retime"
            onClick={() => alignInputs(unaligned.node ?? '')}
          />
        </Note>
      )}
    </>
  );
}
