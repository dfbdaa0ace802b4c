import type { Position } from '../../graph-runtime/document/patch.ts';

export interface Pinch {
  /** The second finger has come down, so whatever the first began is to be dropped. */
  start(): void;
  /** `factor` is above 1 as the fingers part. Their middle is now at `centre`, in the window, and has moved by `shift`. */
  move(factor: number, centre: Position, shift: Position): void;
}

/** Takes the touches on an element from its other listeners, from the second finger until all are lifted. */
export function listenForPinch(element: HTMLElement, pinch: Pinch): void {
  const fingers = new Map<number, Position>();
  let isPinching = false;
  const measure = (): { spread: number; centre: Position } => {
    const [[x, y], [otherX, otherY]] = fingers.values();
    return { spread: Math.max(1, Math.hypot(x - otherX, y - otherY)), centre: [(x + otherX) / 2, (y + otherY) / 2] };
  };
  const follow = (event: PointerEvent): void => {
    const { type, pointerId, clientX, clientY } = event;
    if (event.pointerType !== 'touch' || (type !== 'pointerdown' && !fingers.has(pointerId))) return;
    // A finger whose element has left the page is never lifted here.
    if (type === 'pointerdown' && event.isPrimary) fingers.clear();
    if (fingers.size === 0) isPinching = false;
    const before = type === 'pointermove' && fingers.size === 2 ? measure() : undefined;
    if (type === 'pointerup' || type === 'pointercancel') fingers.delete(pointerId);
    else fingers.set(pointerId, [clientX, clientY]);
    if (fingers.size === 2 && !isPinching) pinch.start();
    isPinching ||= fingers.size === 2;
    if (isPinching) event.stopImmediatePropagation();
    if (!before) return;
    const { spread, centre } = measure();
    pinch.move(spread / before.spread, centre, [centre[0] - before.centre[0], centre[1] - before.centre[1]]);
  };
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const)
    element.addEventListener(type, follow, { capture: true });
}
