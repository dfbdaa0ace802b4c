// litegraph as a view. It holds a copy of the scene, and does the drawing, zooming, dragging and box selection.
// The patch changes only through edits, after which the copy is made anew.
import { LGraph, LGraphCanvas, LGraphNode, LiteGraph, type LLink } from 'litegraph.js/build/litegraph.core.js';
import { Subject } from 'rxjs';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { nodeOf } from '../../library/wires.ts';
import { needsRetime } from '../edits/retime.ts';
import { clamp } from '../plots/numbers.ts';
import { colourOfType } from '../theme.ts';
import { drawNode, drawProblem, drawWire, type NodeLook, type WireLook } from './draw.ts';
import { portOffset, type Box, type Size } from './geometry.ts';
import { drawFrame, framesOf } from './groups.ts';
import { EMPTY_SCENE, type Scene, type SceneNode, type SceneWire } from './scene.ts';

LiteGraph.NODE_TITLE_HEIGHT = 0;
LiteGraph.MAX_NUMBER_OF_NODES = Infinity;

/** Pixels that stay free around a fitted graph. The top has the breadcrumb. */
const MARGIN = { side: 14, top: 42, bottom: 10 } as const;
const [LEAST_SCALE, LARGEST_FIT, LARGEST_SCALE] = [0.15, 1.2, 2.5];

export class CanvasNode extends LGraphNode {
  readonly shape: SceneNode;

  constructor(shape: SceneNode) {
    super();
    this.shape = shape;
    for (const { address } of shape.inputs) this.addInput(address, 0);
    for (const { address } of shape.outputs) this.addOutput(address, 0);
    this.pos = [shape.x, shape.y];
    this.size = [shape.width, shape.height];
    this.resizable = false;
  }

  /** It is being dragged away from where the patch has it. */
  get isMoved(): boolean {
    return Math.hypot(this.pos[0] - this.shape.x, this.pos[1] - this.shape.y) > 1;
  }

  override getConnectionPos(isInput: boolean, slot: number, out: number[] = []): number[] {
    [out[0], out[1]] = [this.pos[0] + (isInput ? 0 : this.shape.width), this.pos[1] + portOffset(slot)];
    return out;
  }

  override isPointInside(x: number, y: number): boolean {
    const [left, top] = this.pos;
    return x >= left && x <= left + this.shape.width && y >= top && y <= top + this.shape.height;
  }

  override collapse(): void {}
}

export interface Looks {
  node(shape: SceneNode): Omit<NodeLook, 'selected' | 'hovered'>;
  /** `undefined` hides the wire. */
  wire(wire: SceneWire): WireLook | undefined;
  /** The wire that is being dragged. */
  loose(): { from: Position; to: Position; type?: string } | undefined;
}

export class GraphCanvas extends LGraphCanvas {
  scene: Scene = EMPTY_SCENE;
  nodes = new Map<string, CanvasNode>();
  /** After each time that it is drawn, for elements that follow a node. */
  readonly drawn = new Subject<void>();
  readonly #looks: Looks;
  readonly #links = new Map<number, SceneWire>();
  #isDue = false;

  constructor(element: HTMLCanvasElement, looks: Looks) {
    super(element, null, { skip_events: true, skip_render: true });
    this.#looks = looks;
    Object.assign(this, {
      allow_searchbox: false,
      background_image: null,
      clear_background_color: null,
      connections_width: 2.5,
      render_canvas_border: false,
      render_connections_border: false,
      show_info: false,
    });
    Object.assign(this.ds, { min_scale: LEAST_SCALE, max_scale: LARGEST_SCALE });
    const toCanvasContext = this.ds.toCanvasContext.bind(this.ds);
    this.ds.toCanvasContext = (context) => {
      context.scale(devicePixelRatio, devicePixelRatio);
      toCanvasContext(context);
    };
    this.onDrawBackground = (context) => this.#drawGroups(context);
    this.onDrawForeground = (context) => this.#drawForeground(context);
  }

  // litegraph's own menus put text into HTML, and its prompt calls eval.
  override processContextMenu(): void {}
  override showShowNodePanel(): void {}
  override showLinkMenu(): void {}
  override showConnectionMenu(): void {}
  override prompt(): void {}

  /** The part of the canvas that a graph may fill. */
  get room(): Size {
    const { clientWidth, clientHeight } = this.canvas;
    return {
      width: Math.max(200, clientWidth - 2 * MARGIN.side),
      height: Math.max(100, clientHeight - MARGIN.top - MARGIN.bottom),
    };
  }

  get selectedIds(): string[] {
    return (Object.values(this.selected_nodes) as CanvasNode[]).map(({ shape }) => shape.id);
  }

  show(scene: Scene): void {
    const graph = new LGraph();
    this.scene = scene;
    this.nodes = new Map([...scene.nodes].map(([id, shape]) => [id, new CanvasNode(shape)]));
    for (const node of this.nodes.values()) graph.add(node, true);
    // The order of execution is the runtime's business, and litegraph would work it out again after every link.
    Object.assign(graph, { updateExecutionOrder: () => {} });
    this.#links.clear();
    for (const wire of scene.wires) {
      const receiver = this.nodes.get(nodeOf(wire.to));
      const link = receiver && this.nodes.get(nodeOf(wire.from))?.connect(wire.output.row, receiver, wire.input.row);
      if (link) this.#links.set(link.id, wire);
    }
    // setGraph refuses a subclass of the canvas.
    this.graph = graph;
    this.visible_nodes = [...this.nodes.values()];
    this.redraw();
  }

  select(ids: readonly string[]): void {
    this.selectNodes(ids.flatMap((id) => this.nodes.get(id) ?? []));
    this.redraw();
  }

  /** Turns the pan that litegraph has just begun into a box selection, which it starts by itself only with Ctrl. */
  startBox(spot: Position): void {
    this.dragging_canvas = false;
    this.dragging_rectangle = Float32Array.of(...spot, 1, 1);
  }

  abandonDrag(): void {
    this.dragging_canvas = false;
    this.dragging_rectangle = this.node_dragged = null;
    for (const node of this.nodes.values()) node.pos = [node.shape.x, node.shape.y];
  }

  /** A point of the window, on the canvas. */
  spotOf({ clientX, clientY }: { clientX: number; clientY: number }): Position {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.ds.convertCanvasToOffset([clientX - left, clientY - top]);
  }

  screenOf(spot: Position): Position {
    const [{ left, top }, [x, y]] = [this.canvas.getBoundingClientRect(), this.ds.convertOffsetToCanvas(spot)];
    return [left + x, top + y];
  }

  nodeAt([x, y]: Position): SceneNode | undefined {
    return (this.graph.getNodeOnPos(x, y) as CanvasNode | null)?.shape;
  }

  /** Below `leastScale` the graph is shown from its start, and runs off the canvas. */
  fit(leastScale: number = LEAST_SCALE): void {
    const [{ bounds }, { room }] = [this.scene, this];
    const fitting = bounds.width === 0 ? 1 : Math.min(room.width / bounds.width, room.height / bounds.height);
    const scale = clamp(fitting, leastScale, LARGEST_FIT);
    const left = MARGIN.side + Math.max(0, room.width - bounds.width * scale) / 2;
    const top = MARGIN.top + Math.max(0, room.height - bounds.height * scale) / 2;
    this.ds.scale = scale;
    this.ds.offset = [left / scale - bounds.x, top / scale - bounds.y];
    this.redraw();
  }

  /** Pans as little as it takes to show a box. */
  reveal({ x, y, width, height }: Box): void {
    const [[left, top], [right, bottom]] = [
      [x, y],
      [x + width, y + height],
    ].map((at) => this.ds.convertOffsetToCanvas(at));
    const { clientWidth, clientHeight } = this.canvas;
    const shift = (from: number, to: number, least: number, most: number): number =>
      from < least ? least - from : to > most ? Math.max(most - to, least - from) : 0;
    this.ds.mouseDrag(shift(left, right, 4, clientWidth - 4), shift(top, bottom, 4, clientHeight - 4));
    this.redraw();
  }

  zoom(factor: number, around: Position = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]): void {
    this.ds.changeScale(this.ds.scale * factor, around);
    this.redraw();
  }

  /** Draws at the next frame. Nothing is drawn while nothing changes. */
  redraw(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      const { canvas, ds } = this;
      const { width, height } = canvas.getBoundingClientRect();
      const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
      if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
      canvas.style.backgroundSize = `${24 * ds.scale}px ${24 * ds.scale}px`;
      canvas.style.backgroundPosition = `${ds.offset[0] * ds.scale}px ${ds.offset[1] * ds.scale}px`;
      this.draw(true, true);
      this.drawn.next();
    });
  }

  override drawNode(node: CanvasNode, context: CanvasRenderingContext2D): void {
    const [selected, hovered] = [Boolean(node.is_selected), Boolean(node.mouseOver)];
    drawNode(context, node.shape, { ...this.#looks.node(node.shape), selected, hovered });
  }

  override renderLink(context: CanvasRenderingContext2D, from: number[], to: number[], link: LLink | null): void {
    const wire = link && this.#links.get(link.id);
    const look = wire && this.#looks.wire(wire);
    if (!link || !wire || !look) return;
    // Routes are found again only when a drag ends. Until then litegraph's curves follow the node.
    if ([wire.from, wire.to].some((end) => this.nodes.get(nodeOf(end))?.isMoved)) {
      return this.#curve(context, from, to, look.colour);
    }
    const isNear = look.emphasis === 'plain' && this.highlighted_links[link.id];
    drawWire(context, wire.path, isNear ? { ...look, emphasis: 'near' } : look);
  }

  #curve(context: CanvasRenderingContext2D, from: ArrayLike<number>, to: ArrayLike<number>, colour: string): void {
    super.renderLink(context, from, to, null, true, 0, colour, LiteGraph.RIGHT, LiteGraph.LEFT);
  }

  #drawGroups(context: CanvasRenderingContext2D): void {
    const boxOf = (id: string): Box | undefined => {
      const node = this.nodes.get(id);
      return node && { ...node.shape, x: node.pos[0], y: node.pos[1] };
    };
    for (const frame of framesOf(this.scene.groups, boxOf)) drawFrame(context, frame);
  }

  #drawForeground(context: CanvasRenderingContext2D): void {
    for (const { shape, pos } of this.visible_nodes as CanvasNode[]) {
      const { problem } = this.#looks.node(shape);
      if (problem && !problem.unwired && !needsRetime(problem))
        drawProblem(context, problem, [pos[0], pos[1] + shape.height]);
    }
    const loose = this.#looks.loose();
    if (loose) this.#curve(context, loose.from, loose.to, colourOfType(loose.type));
  }
}
