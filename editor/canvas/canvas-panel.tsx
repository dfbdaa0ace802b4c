import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { focusParameters } from '../commands/patching.ts';
import { holdersOf } from '../edits/parameters.ts';
import { goTo } from '../state/document.ts';
import { useStore } from '../state/store.ts';
import { CommandButton } from '../widgets/button.tsx';
import { Floating } from '../widgets/floating.tsx';
import { setCurrentCanvas } from './current.ts';
import { Gestures, type Hint } from './gestures.ts';
import { NodeNotes } from './node-notes.tsx';
import { Patcher } from './patcher.ts';

function Breadcrumb(): JSX.Element {
  const { place, origin } = useStore(({ place, origin }) => ({ place, origin }));
  const names = [place.patch.title ?? origin.name, ...place.path];
  const users = holdersOf(place, place.body).length;
  return (
    <nav class="breadcrumb" aria-label="Breadcrumb">
      {names.map((name, depth) => (
        <button
          key={depth}
          aria-current={depth === place.path.length && 'location'}
          onClick={() => goTo(place.path.slice(0, depth))}
        >
          {name}
        </button>
      ))}
      {place.kind === 'loop' && <span class="tag">loop: runs again and again within each frame</span>}
      {users > 1 && <span class="tag">shared by {users} nodes</span>}
    </nav>
  );
}

export function CanvasPanel(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isOnPage, setOnPage] = useState(false);
  const [hint, setHint] = useState<Hint>();
  const { nodes, chosen, prefix, covered } = useStore(({ place, selection, overlay }) => ({
    nodes: place.graph.nodes,
    chosen: selection.length === 1 ? selection[0] : undefined,
    prefix: place.prefix,
    covered: !!overlay,
  }));
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const patcher = new Patcher(canvas.current);
    setCurrentCanvas(patcher);
    new Gestures(patcher, setHint);
    setOnPage(true);
  }, []);
  // The button that led into a subpatch is gone, and the focus would go with it.
  useLayoutEffect(() => void (isOnPage && canvas.current?.focus()), [prefix]);
  const ids = Object.keys(nodes).slice(0, LIMITS.nodes);
  return (
    <section class="canvas-panel" aria-label="Patch">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="listbox"
        aria-label="Nodes and wires"
        aria-describedby="canvas-keys"
        aria-activedescendant={chosen && `node-${chosen}`}
        onKeyDown={(event) =>
          event.key === 'Tab' && !event.shiftKey && chosen && focusParameters() && event.preventDefault()
        }
      >
        {/* These are not drawn. They tell a screen reader which node is chosen. */}
        {ids.map((id) => (
          <span
            key={id}
            id={`node-${id}`}
            role="option"
            aria-selected={id === chosen}
            aria-label={`${id}, ${nodes[id].type}`}
          />
        ))}
      </canvas>
      <p id="canvas-keys">Full stop and comma step through the nodes. Tab goes to the chosen one’s parameters.</p>
      {isOnPage && <NodeNotes />}
      <Breadcrumb />
      <div class="canvas-tools">
        <CommandButton name="add" icon="plus" text="Add node" />
        <CommandButton name="tidy" icon="layout" />
        <CommandButton name="fit" icon="fit" />
      </div>
      {ids.length === 0 && (
        <p class="canvas-empty">
          Double-click to add a node. Start with <b>audio-in</b>, and end with <b>notes-out</b>.
          <br />
          Drag from a port onto empty canvas to see what fits it.
        </p>
      )}
      {hint && !covered && (
        <Floating
          at={[hint.screen[0] + 14, hint.screen[1] + 16]}
          class={hint.isRefusal ? 'hint refusal' : 'hint'}
          role="tooltip"
        >
          {hint.text}
        </Floating>
      )}
    </section>
  );
}
