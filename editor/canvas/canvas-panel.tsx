import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { holdersOf } from '../edits/parameters.ts';
import { goTo } from '../state/document.ts';
import { update, useStore } from '../state/store.ts';
import { CommandButton } from '../widgets/button.tsx';
import { Floating } from '../widgets/floating.tsx';
import { setCurrentCanvas } from './current.ts';
import { Gestures, type Hint } from './gestures.ts';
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
  const [hint, setHint] = useState<Hint>();
  const { nodes, covered } = useStore(({ place, overlay }) => ({ nodes: place.graph.nodes, covered: !!overlay }));
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const patcher = new Patcher(canvas.current);
    setCurrentCanvas(patcher);
    new Gestures(patcher, setHint);
  }, []);
  const ids = Object.keys(nodes).slice(0, LIMITS.nodes);
  return (
    <section class="canvas-panel" aria-label="Patch">
      <canvas ref={canvas} tabIndex={0} aria-label="Nodes and wires">
        {/* These are not drawn. They let Tab and screen readers reach each node. */}
        {ids.map((id) => (
          <span
            key={id}
            role="img"
            tabIndex={0}
            aria-label={`${id}, ${nodes[id].type}`}
            onFocus={() => update({ selection: [id], wire: undefined })}
          />
        ))}
      </canvas>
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
