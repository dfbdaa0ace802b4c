// Keeps the canvas in step with the store.
import type { Position } from '../../graph-runtime/document/patch.ts';
import type { Place } from '../edits/place.ts';
import { problemsOn, sharesOfTime } from '../state/diagnosis.ts';
import { getState, watch } from '../state/store.ts';
import { colourOfType } from '../theme.ts';
import type { WireLook } from './draw.ts';
import type { Size } from './geometry.ts';
import { GraphCanvas, type Looks } from './graph-canvas.ts';
import type { PortShape } from './node-shape.ts';
import { sceneOf, type SceneNode, type SceneWire } from './scene.ts';

/** A patch opens no smaller than this, so that its labels can be read. */
const READABLE_SCALE = 0.72;
/** A panel that opens may make it this small, rather than hide a part of it. */
const SQUEEZED_SCALE = 0.5;

/** A wire that hangs from a port and follows the pointer. */
export interface LooseWire {
  readonly anchor: PortShape;
  readonly anchorAt: Position;
  /** The input from which the wire was pulled, if it existed before. */
  readonly pulledFrom?: string;
  readonly fitting: ReadonlySet<string>;
  end: Position;
}

export class Patcher {
  readonly view: GraphCanvas;
  loose?: LooseWire;
  hoveredWire?: SceneWire;
  /** Where the pointer is on the canvas, while it is over it. */
  pointer?: Position;
  /** The user has not panned, zoomed or moved anything, so the graph may be fitted again when its room changes. */
  isFitted = true;
  #room: Size;
  #window = `${innerWidth} ${innerHeight}`;
  #shares = new Map<string, number>();

  constructor(element: HTMLCanvasElement) {
    const looks: Looks = {
      node: (shape) => this.#nodeLook(shape),
      wire: (wire) => this.#wireLook(wire),
      loose: () => {
        if (!this.loose) return undefined;
        const { anchor, anchorAt, end } = this.loose;
        return {
          type: anchor.type,
          ...(anchor.side === 'output' ? { from: anchorAt, to: end } : { from: end, to: anchorAt }),
        };
      },
    };
    this.view = new GraphCanvas(element, looks);
    this.#room = this.view.room;

    let shown = '';
    watch(({ place, origin }) => ({ place, opening: origin.id })).subscribe(({ place, opening }) => {
      const isAnother = shown !== (shown = `${opening} ${place.prefix}`);
      if (isAnother) this.isFitted = true;
      this.#show(place, isAnother);
    });
    watch(({ selection }) => ({ selection })).subscribe(({ selection }) => {
      this.view.select(selection);
      const only = selection.length === 1 ? this.view.scene.nodes.get(selection[0]) : undefined;
      if (only) this.view.reveal(only);
    });
    watch(({ place, current }) => ({ place, result: current.result })).subscribe(({ place, result }) => {
      const percents = (): string => [...this.#shares].map(([id, share]) => `${id} ${Math.round(100 * share)}`).join();
      const before = percents();
      this.#shares = sharesOfTime(place, result);
      if (percents() !== before) this.view.redraw();
    });
    watch(({ wire, probes, failures, theme }) => ({ wire, probes, failures, theme })).subscribe(() =>
      this.view.redraw(),
    );
    new ResizeObserver(() => this.#resized()).observe(element);
    // Moving to a screen of another density changes no size in CSS pixels.
    addEventListener('resize', () => this.view.redraw());
  }

  /** Where a new node should go: at the pointer, or else in the middle. */
  get spot(): Position {
    const { left, top, width, height } = this.view.canvas.getBoundingClientRect();
    return this.pointer ?? this.view.spotOf({ clientX: left + width / 2 - 60, clientY: top + height / 2 - 30 });
  }

  fit(): void {
    this.isFitted = true;
    this.view.fit();
  }

  #show(place: Place, isNewRoom: boolean): void {
    if (isNewRoom) this.#room = this.view.room;
    this.hoveredWire = undefined;
    this.view.show(sceneOf(place, this.#room));
    this.view.select(getState().selection);
    // Two probes or more have a column of their own.
    const least = getState().probes.length > 1 ? SQUEEZED_SCALE : READABLE_SCALE;
    if (isNewRoom || (this.isFitted && !place.graph.layout))
      this.view.fit(isNewRoom ? least : Math.min(least, this.view.ds.scale));
  }

  /** A panel that opens only shrinks the picture. Nodes move only when the window itself has another size. */
  #resized(): void {
    const isNewWindow = this.#window !== (this.#window = `${innerWidth} ${innerHeight}`);
    if (this.isFitted && isNewWindow) this.#show(getState().place, true);
    else if (this.isFitted) this.view.fit(SQUEEZED_SCALE);
    this.view.redraw();
  }

  #nodeLook({ id }: SceneNode): ReturnType<Looks['node']> {
    const state = getState();
    const { prefix, plan } = state.place;
    const { loose } = this;
    return {
      blocked: plan.blocked.some((node) => node.id === prefix + id),
      problem: problemsOn(state, prefix + id).at(0),
      share: this.#shares.get(id),
      accepts:
        loose &&
        ((port) => port === loose.anchor || (port.side !== loose.anchor.side && loose.fitting.has(port.address))),
      isProbed: (port) =>
        port.side === 'output' && state.probes.some(({ address }) => address === prefix + port.address),
    };
  }

  #wireLook(wire: SceneWire): WireLook | undefined {
    const { place, wire: selected } = getState();
    if (wire.to === this.loose?.pulledFrom) return undefined;
    return {
      colour: colourOfType(wire.output.type),
      emphasis: wire.to === selected || wire === this.hoveredWire ? 'chosen' : 'plain',
      idle: !place.plan.taps.has(place.prefix + wire.from),
    };
  }
}
