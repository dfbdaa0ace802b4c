import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { BeatLane } from '../notes/beat-lane.tsx';
import { clamp } from '../plots/numbers.ts';
import { getState, update, useStore } from '../state/store.ts';
import { duration, seek, setView, zoomTime } from '../state/view.ts';
import { listenForPinch } from '../widgets/pinch.ts';
import type { Span } from '../worker/protocol.ts';
import { HeatLane, Ruler, WaveLane } from './lanes.tsx';
import { RollLane } from './roll-lane.tsx';
import { Transport } from './transport.tsx';

/** Pixels within which a press takes hold of the region's edge, and below which a drag is a click. */
const SLACK = 5;

function placed(part: Span, whole: Span): { left: string; width: string } {
  const percent = (seconds: number): string => `${(100 * seconds) / (whole.to - whole.from)}%`;
  return { left: percent(part.from - whole.from), width: percent(part.to - part.from) };
}

function Markers(): JSX.Element {
  const { view, playhead, region } = useStore(({ view, playhead, region }) => ({ view, playhead, region }));
  return (
    <>
      {region && <div class="region" style={placed(region, view)} />}
      <div class="playhead" style={{ left: placed({ from: playhead, to: playhead }, view).left }} />
    </>
  );
}

function ScrollBar(): JSX.Element {
  const { view } = useStore(({ view, recording }) => ({ view, recording }));
  const grip = useRef(0);
  const length = view.to - view.from;
  const timeAt = ({ currentTarget, clientX }: PointerEvent): number => {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    return (duration() * (clientX - left)) / width;
  };
  return (
    <div
      class="scroll-bar"
      onPointerDown={(event) => {
        const time = timeAt(event);
        grip.current = time >= view.from && time <= view.to ? time - view.from : length / 2;
        event.currentTarget.setPointerCapture(event.pointerId);
        setView(time - grip.current, length);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && setView(timeAt(event) - grip.current, length)
      }
    >
      {length < duration() && <div style={placed(view, { from: 0, to: duration() })} />}
    </div>
  );
}

/** The children stand between the transport and the lanes. */
export function Timeline({ children }: { children?: ComponentChildren }): JSX.Element {
  const { heat } = useStore(({ heat }) => ({ heat }));
  const markers = useRef<HTMLDivElement>(null);
  /** With an `anchor`, the drag marks a region from there. Without, it scrubs. */
  const drag = useRef<{ startX: number; anchor?: number }>(undefined);
  const secondsPerPixel = (): number =>
    (getState().view.to - getState().view.from) / (markers.current?.clientWidth ?? 1);
  const timeAt = ({ clientX }: Pick<MouseEvent, 'clientX'>): number => {
    const { from, to } = getState().view;
    return clamp(from + (clientX - (markers.current?.getBoundingClientRect().left ?? 0)) * secondsPerPixel(), from, to);
  };

  const press = (event: PointerEvent): void => {
    const target = event.target as HTMLElement;
    if (event.button !== 0 || !target.closest('.track') || target.closest('button')) return;
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    const [time, { region }] = [timeAt(event), getState()];
    const isNear = (edge: number): boolean => Math.abs(edge - time) < SLACK * secondsPerPixel();
    const anchor = region && isNear(region.from) ? region.to : region && isNear(region.to) ? region.from : time;
    const isMarking = event.shiftKey || target.closest('.ruler') !== null;
    drag.current = { startX: event.clientX, anchor: isMarking ? anchor : undefined };
    if (!isMarking) seek(time);
  };
  const move = (event: PointerEvent): void => {
    if (!drag.current) return;
    const [{ anchor, startX }, time] = [drag.current, timeAt(event)];
    if (anchor === undefined) return seek(time);
    if (Math.abs(event.clientX - startX) < SLACK || Math.abs(time - anchor) < 0.02) return;
    update({ region: { from: Math.min(anchor, time), to: Math.max(anchor, time) } });
  };
  const release = (event: PointerEvent): void => {
    if (drag.current?.anchor !== undefined && Math.abs(event.clientX - drag.current.startX) < SLACK)
      seek(timeAt(event));
    drag.current = undefined;
  };
  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { view } = getState();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.shiftKey ? event.deltaY : 0;
    if (sideways) setView(view.from + sideways * unit * secondsPerPixel(), view.to - view.from);
    else zoomTime(Math.exp(event.deltaY * unit * (event.ctrlKey ? 0.008 : 0.002)), timeAt(event));
  };
  useLayoutEffect(() => {
    const lanes = markers.current?.parentElement;
    if (!lanes) return;
    listenForPinch(lanes, {
      start: () => (drag.current = undefined),
      move(factor, [clientX], [across]) {
        zoomTime(1 / factor, timeAt({ clientX }));
        const { from, to } = getState().view;
        setView(from - across * secondsPerPixel(), to - from);
      },
    });
  }, []);

  return (
    <section class="timeline" aria-label="Timeline">
      <Transport />
      {children}
      <div
        class="lanes"
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={release}
        onWheel={wheel}
      >
        <Ruler />
        <BeatLane />
        <WaveLane />
        {heat && <HeatLane key={heat.address} {...heat} />}
        <RollLane />
        <div class="markers" ref={markers}>
          <Markers />
        </div>
      </div>
      <ScrollBar />
    </section>
  );
}
