import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { clamp } from '../plots/numbers.ts';
import { update } from '../state/store.ts';
import { Button } from './button.tsx';

const EDGE = 8;

/** As near to a point as the window allows. */
function keepInWindow(element: HTMLElement, [x, y]: Position): void {
  element.style.left = `${clamp(x, EDGE, innerWidth - element.offsetWidth - EDGE)}px`;
  element.style.top = `${clamp(y, EDGE, innerHeight - element.offsetHeight - EDGE)}px`;
}

export function Floating(props: {
  at: Position;
  class: string;
  role: 'tooltip';
  children: ComponentChildren;
}): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (element.current && keepInWindow(element.current, props.at)));
  return (
    <div ref={element} class={props.class} role={props.role}>
      {props.children}
    </div>
  );
}

export function closeOverlay(): void {
  update({ overlay: undefined });
}

/** A modal dialog, which Escape or a click outside closes. With `at` it is a pop-up there, and has no heading. */
export function Dialog(props: {
  title: string;
  class: string;
  at?: Position;
  children: ComponentChildren;
}): JSX.Element {
  const { title, at, children } = props;
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    if (dialog && at) keepInWindow(dialog, at);
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      class={`${props.class} ${at ? 'pop-up' : 'sheet'}`}
      aria-label={title}
      onCancel={closeOverlay}
      onPointerDown={({ target }) => target === element.current && closeOverlay()}
      onContextMenu={(event) => at && event.preventDefault()}
    >
      <div class="dialog-body">
        {!at && (
          <header>
            <h2 tabIndex={-1} autofocus>
              {title}
            </h2>
            <Button icon="close" title="Close" onClick={closeOverlay} />
          </header>
        )}
        {children}
      </div>
    </dialog>
  );
}
