import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { currentCanvas } from '../canvas/current.ts';
import { dismiss } from '../state/messages.ts';
import { getState, useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';

/** Between the messages and the canvas's edge, as in overlays.css. */
const MARGIN = 10;

/** Whether messages of this size, at the foot of the canvas, would hide a selected node. */
function hidesSelection({ offsetWidth, offsetHeight }: HTMLElement): boolean {
  const { view } = currentCanvas();
  const { clientWidth, clientHeight } = view.canvas;
  return getState().selection.some((id) => {
    const node = view.nodes.get(id);
    if (!node) return false;
    const [left, top] = view.ds.convertOffsetToCanvas([node.pos[0], node.pos[1]]);
    const [width, height] = [node.shape.width * view.ds.scale, node.shape.height * view.ds.scale];
    const isBeside = Math.abs(2 * left + width - clientWidth) > width + offsetWidth;
    return !isBeside && top < clientHeight && top + height > clientHeight - MARGIN - offsetHeight;
  });
}

export function Messages({ overCanvas }: { overCanvas: boolean }): JSX.Element {
  const { messages } = useStore(({ messages }) => ({ messages }));
  const element = useRef<HTMLDivElement>(null);
  const [isAtTop, setAtTop] = useState(false);
  useLayoutEffect(() => {
    if (!overCanvas || messages.length === 0) return setAtTop(false);
    const dodge = (): void => setAtTop(element.current !== null && hidesSelection(element.current));
    dodge();
    const drawn = currentCanvas().view.drawn.subscribe(dodge);
    return () => drawn.unsubscribe();
  }, [messages, overCanvas]);
  return (
    <div ref={element} class={isAtTop ? 'messages at-top' : 'messages'}>
      {messages.map(({ id, kind, text, actions }) => (
        <div key={id} class={`message ${kind}`} role={kind === 'info' || kind === 'result' ? 'status' : 'alert'}>
          <p>{text}</p>
          <Button icon="close" title="Dismiss" onClick={() => dismiss(id)} />
          {actions && (
            <div class="row">
              {actions.map(({ label, run }) => (
                <Button key={label} class="outlined" text={label} onClick={() => (dismiss(id), run())} />
              ))}
            </div>
          )}
        </div>
      ))}
    </div>
  );
}
