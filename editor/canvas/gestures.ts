// The pointer on the canvas. Ports and wires are handled here, and everything else goes on to litegraph.
import { edits } from '../../graph-runtime/document/edits.ts';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { typeNames } from '../../graph-runtime/plan/check-wires.ts';
import { nodeOf } from '../../library/wires.ts';
import { MENUS } from '../commands/menus.ts';
import { changeGraph, moveNodes, openNode, openPalette } from '../commands/patching.ts';
import { refusalOf } from '../edits/place.ts';
import { insertIntoWire, portsInWire } from '../edits/rewire.ts';
import { problemsOn } from '../state/diagnosis.ts';
import { attempt, tell } from '../state/messages.ts';
import { probe } from '../state/probes.ts';
import { getState, update } from '../state/store.ts';
import { listenForPinch } from '../widgets/pinch.ts';
import { briefly } from './draw.ts';
import { freeSpot, snap } from './geometry.ts';
import type { CanvasNode } from './graph-canvas.ts';
import type { PortShape } from './node-shape.ts';
import type { LooseWire, Patcher } from './patcher.ts';
import { portAt, portPosition, wireAt, type SceneWire } from './scene.ts';

export interface Hint {
  readonly text: string;
  readonly screen: Position;
  readonly isRefusal?: boolean;
}

/** Screen pixels. */
const [CLICK_SLACK, WIRE_REACH] = [4, 6];

export class Gestures {
  readonly #patcher: Patcher;
  readonly #showHint: (hint: Hint | undefined) => void;
  #press?: { screen: Position; port?: PortShape; wire?: SceneWire; hasMoved: boolean };

  constructor(patcher: Patcher, showHint: (hint: Hint | undefined) => void) {
    this.#patcher = patcher;
    this.#showHint = showHint;
    const { canvas } = patcher.view;
    listenForPinch(canvas, {
      start: () => (this.#cancel(), patcher.view.abandonDrag()),
      move(factor, [x, y], shift) {
        const { left, top } = canvas.getBoundingClientRect();
        patcher.isFitted = false;
        patcher.view.ds.mouseDrag(...shift);
        patcher.view.zoom(factor, [x - left, y - top]);
      },
    });
    canvas.addEventListener('pointerdown', (event) => this.#down(event));
    canvas.addEventListener('pointermove', (event) => this.#move(event));
    canvas.addEventListener('pointerup', (event) => attempt(() => this.#up(event)));
    canvas.addEventListener('pointercancel', () => (this.#cancel(), patcher.view.abandonDrag()));
    canvas.addEventListener('pointerleave', () => this.#leave());
    canvas.addEventListener('dblclick', (event) => this.#doubleClick(event));
    canvas.addEventListener('contextmenu', (event) => this.#menu(event));
    canvas.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    canvas.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || !patcher.loose) return;
      event.stopPropagation();
      this.#cancel();
    });
  }

  #targetOf(event: MouseEvent): { spot: Position; port?: PortShape; id?: string; wire?: SceneWire } {
    const { view, loose } = this.#patcher;
    const spot = view.spotOf(event);
    const port = portAt(view.scene, spot, loose ? 14 : 6);
    const id = port ? nodeOf(port.address) : view.nodeAt(spot)?.id;
    return {
      spot,
      port,
      id,
      wire: id === undefined ? wireAt(view.scene, spot, WIRE_REACH / view.ds.scale) : undefined,
    };
  }

  #down(event: PointerEvent): void {
    if (event.button === 2 || !event.isPrimary) return;
    const { view } = this.#patcher;
    const { spot, port, id, wire } = this.#targetOf(event);
    view.canvas.setPointerCapture(event.pointerId);
    view.canvas.focus({ focusVisible: false });
    this.#showHint(undefined);
    const screen = [event.clientX, event.clientY] as const;
    this.#press = { screen, hasMoved: false, ...(event.button === 0 && { port, wire }) };
    if (this.#press.port ?? this.#press.wire) return;
    const { selection } = getState();
    const isAdding = event.shiftKey || event.ctrlKey || event.metaKey;
    if (isAdding && id !== undefined) {
      this.#press = undefined;
      const others = selection.filter((other) => other !== id);
      return update({ selection: others.length < selection.length ? others : [...others, id], wire: undefined });
    }
    view.processMouseDown(event);
    if (isAdding) view.startBox(spot);
    view.redraw();
  }

  #move(event: PointerEvent): void {
    const [patcher, press] = [this.#patcher, this.#press];
    const { view } = patcher;
    const { spot, port, id, wire } = this.#targetOf(event);
    const screen = [event.clientX, event.clientY] as const;
    patcher.pointer = spot;
    if (press && Math.hypot(screen[0] - press.screen[0], screen[1] - press.screen[1]) > CLICK_SLACK)
      press.hasMoved = true;
    if (press && !press.hasMoved) return;
    if (press?.port) {
      const loose = (patcher.loose ??= this.#pickUp(press.port));
      loose.end = spot;
      const refusal = this.#landing(loose, port, id)?.refusal;
      this.#showHint(refusal ? { text: refusal, screen, isRefusal: true } : undefined);
    } else if (press) {
      patcher.isFitted = false;
      view.processMouseMove(event);
      patcher.hoveredWire = this.#wireUnderDraggedNode(spot)?.wire;
    } else {
      view.processMouseMove(event);
      patcher.hoveredWire = wire;
      view.canvas.style.cursor = port ? 'crosshair' : wire ? 'pointer' : id === undefined ? '' : 'move';
      const text = this.#describe(port, id, wire);
      this.#showHint(text ? { text, screen } : undefined);
    }
    view.redraw();
  }

  #up(event: PointerEvent): void {
    const [patcher, press] = [this.#patcher, this.#press];
    const { view, loose } = patcher;
    if (!press) return;
    const { spot, port, id } = this.#targetOf(event);
    const insertion = this.#wireUnderDraggedNode(spot);
    this.#cancel();
    if (loose) return this.#drop(loose, spot, port, id);
    if (press.port ?? press.wire) return this.#look(press.wire, press.port);

    view.processMouseUp(event);
    if (!press.hasMoved && event.button === 0)
      return update({ selection: id === undefined ? [] : [id], wire: undefined });
    const moved = [...view.nodes.values()].filter((node) => node.isMoved);
    const selection = view.selectedIds;
    update({ selection, ...(selection.length > 0 && { wire: undefined }) });
    if (insertion) {
      const { shape, pos } = moved[0];
      const others = [...view.scene.nodes.values()].filter((other) => other !== shape);
      const move = edits.moveNode(shape.id, freeSpot({ ...shape, x: pos[0], y: pos[1] }, others));
      changeGraph(
        edits.together(`Insert ${shape.id}`, [move, insertIntoWire(insertion.wire, shape.id, insertion.ports)]),
      );
    } else if (moved.length > 0) {
      moveNodes(Object.fromEntries(moved.map(({ shape, pos }) => [shape.id, [snap(pos[0]), snap(pos[1])]])));
    }
  }

  #cancel(): void {
    this.#press = this.#patcher.loose = this.#patcher.hoveredWire = undefined;
    this.#showHint(undefined);
    this.#patcher.view.redraw();
  }

  #leave(): void {
    this.#patcher.pointer = undefined;
    if (!this.#press) this.#cancel();
  }

  /** A click on a wire, or on a port at either end of one, probes it. So does a click on an output with no wire. */
  #look(clicked: SceneWire | undefined, port: PortShape | undefined): void {
    const wire = clicked ?? this.#patcher.view.scene.wires.find(({ input }) => input === port);
    const output = wire?.from ?? (port?.side === 'output' ? port.address : undefined);
    if (output !== undefined) probe(getState().place.prefix + output);
    if (wire) update({ wire: wire.to, selection: [] });
    else if (port) update({ wire: undefined, selection: [nodeOf(port.address)] });
  }

  /** Dragging from an input that has a wire pulls that wire off. */
  #pickUp(port: PortShape): LooseWire {
    const { scene } = this.#patcher.view;
    const pulled = scene.wires.find(({ input }) => input === port);
    const anchor = pulled?.output ?? port;
    const holder = scene.nodes.get(nodeOf(anchor.address));
    const anchorAt = holder ? portPosition(holder, anchor) : ([0, 0] as const);
    const others = [...scene.nodes.values()].flatMap((node) => (anchor.side === 'output' ? node.inputs : node.outputs));
    const fitting = others.filter((other) => refusalOf(getState().place, wireBetween(anchor, other)) === undefined);
    return {
      anchor,
      anchorAt,
      pulledFrom: pulled?.to,
      fitting: new Set(fitting.map(({ address }) => address)),
      end: anchorAt,
    };
  }

  /** The port that a loose wire would go to: the one under it, or else the node's best. */
  #landing(loose: LooseWire, port?: PortShape, id?: string): { port?: PortShape; refusal?: string } | undefined {
    const { anchor, fitting } = loose;
    const node = id === undefined ? undefined : this.#patcher.view.scene.nodes.get(id);
    if (!node) return undefined;
    if (port === anchor || (!port && id === nodeOf(anchor.address))) return {};
    if (port?.side === anchor.side)
      return { refusal: 'A wire runs from an output, on the right, to an input, on the left.' };
    const ports = anchor.side === 'output' ? node.inputs : node.outputs;
    const fits = ports.filter(({ address }) => fitting.has(address));
    const chosen = port ?? fits.find(({ wired }) => !wired) ?? fits.at(0) ?? ports.at(0);
    if (!chosen) return { refusal: `"${node.id}" has no ${anchor.side === 'output' ? 'input' : 'output'}.` };
    return { port: chosen, refusal: refusalOf(getState().place, wireBetween(anchor, chosen)) };
  }

  #drop(loose: LooseWire, spot: Position, port?: PortShape, id?: string): void {
    const { anchor, pulledFrom } = loose;
    const landing = this.#landing(loose, port, id);
    if (landing?.refusal) {
      tell('info', `Not connected. ${landing.refusal}`);
    } else if (landing?.port && landing.port.address !== pulledFrom) {
      const { from, to } = wireBetween(anchor, landing.port);
      const connect = edits.connect(from, to);
      changeGraph(edits.together(connect.label, [...(pulledFrom ? [edits.disconnect(pulledFrom)] : []), connect]));
    } else if (!landing && pulledFrom !== undefined) {
      changeGraph(edits.disconnect(pulledFrom));
    } else if (!landing) {
      openPalette({ kind: 'connect', address: anchor.address, side: anchor.side }, spot);
    }
  }

  /** A node with no wires that is dragged onto a wire goes into it. */
  #wireUnderDraggedNode(spot: Position): { wire: SceneWire; ports: { input: string; output: string } } | undefined {
    const { view } = this.#patcher;
    const node = view.node_dragged as CanvasNode | null;
    if (!node?.isMoved || !node.shape.declared || view.selectedIds.length > 1) return undefined;
    if ([...node.shape.inputs, ...node.shape.outputs].some(({ wired }) => wired)) return undefined;
    const wire = wireAt(view.scene, spot, 14);
    const ports = wire && portsInWire(getState().place, wire, node.shape.declared);
    return wire && ports && { wire, ports };
  }

  #describe(port?: PortShape, id?: string, wire?: SceneWire): string | undefined {
    const state = getState();
    if (port?.declared)
      return `${port.address}: ${port.type ?? typeNames(port.declared)}\n${port.declared.description}`;
    if (wire) return `${wire.output.type ?? 'A wire'} from ${wire.from}\nClick to probe it.`;
    return id === undefined
      ? undefined
      : problemsOn(state, state.place.prefix + id)
          .slice(0, 3)
          .map(briefly)
          .join('\n');
  }

  #doubleClick(event: MouseEvent): void {
    const { spot, id, wire } = this.#targetOf(event);
    if (id !== undefined) openNode(id);
    else openPalette(wire ? { kind: 'insert', wire } : { kind: 'add' }, spot);
  }

  #menu(event: MouseEvent): void {
    event.preventDefault();
    const { id, wire } = this.#targetOf(event);
    const { selection } = getState();
    if (wire) update({ wire: wire.to, selection: [] });
    else if (id !== undefined && !selection.includes(id)) update({ selection: [id], wire: undefined });
    const commands = wire ? MENUS.wire : id === undefined ? MENUS.canvas : MENUS.node;
    update({ overlay: { kind: 'menu', commands, screen: [event.clientX, event.clientY] } });
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const { view } = this.#patcher;
    const lines = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    this.#patcher.isFitted = false;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.ds.mouseDrag(-event.deltaX * lines, 0);
    // A pinch comes as a wheel with Ctrl held, in far smaller steps.
    else view.zoom(Math.exp(-event.deltaY * lines * (event.ctrlKey ? 0.006 : 0.0015)), [event.offsetX, event.offsetY]);
    view.redraw();
  }
}

function wireBetween(a: PortShape, b: PortShape): { from: string; to: string } {
  return a.side === 'output' ? { from: a.address, to: b.address } : { from: b.address, to: a.address };
}
