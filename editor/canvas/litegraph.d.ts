// The part of litegraph's core build that the editor uses. The package's own types describe its full build.
declare module 'litegraph.js/build/litegraph.core.js' {
  type Point = ArrayLike<number>;

  export const LiteGraph: {
    NODE_TITLE_HEIGHT: number;
    MAX_NUMBER_OF_NODES: number;
    readonly RIGHT: number;
    readonly LEFT: number;
  };

  export interface LLink {
    readonly id: number;
  }

  export class LGraphNode {
    id: number;
    pos: number[];
    size: number[];
    resizable: boolean;
    is_selected?: boolean;
    mouseOver?: boolean;
    addInput(name: string, type: 0): void;
    addOutput(name: string, type: 0): void;
    connect(slot: number, target: LGraphNode, targetSlot: number): LLink | null;
    getConnectionPos(isInput: boolean, slot: number, out?: number[]): Point;
    isPointInside(x: number, y: number): boolean;
    collapse(): void;
  }

  export class LGraph {
    add(node: LGraphNode, skipOrder: boolean): void;
    getNodeOnPos(x: number, y: number): LGraphNode | null;
  }

  export class DragAndScale {
    scale: number;
    offset: number[];
    min_scale: number;
    max_scale: number;
    toCanvasContext(context: CanvasRenderingContext2D): void;
    changeScale(scale: number, centre: Point): void;
    convertOffsetToCanvas(point: Point): [number, number];
    convertCanvasToOffset(point: Point): [number, number];
    mouseDrag(x: number, y: number): void;
  }

  export class LGraphCanvas {
    constructor(canvas: HTMLCanvasElement, graph: null, options: { skip_events: boolean; skip_render: boolean });
    readonly canvas: HTMLCanvasElement;
    graph: LGraph;
    readonly ds: DragAndScale;
    readonly selected_nodes: Record<number, LGraphNode>;
    readonly highlighted_links: Record<number, boolean | undefined>;
    visible_nodes: LGraphNode[];
    node_dragged: LGraphNode | null;
    dragging_canvas: boolean;
    dragging_rectangle: Float32Array | null;
    onDrawBackground: ((context: CanvasRenderingContext2D) => void) | null;
    onDrawForeground: ((context: CanvasRenderingContext2D) => void) | null;
    draw(front: boolean, back: boolean): void;
    drawNode(node: LGraphNode, context: CanvasRenderingContext2D): void;
    renderLink(
      context: CanvasRenderingContext2D,
      from: Point,
      to: Point,
      link: LLink | null,
      skipBorder?: boolean,
      flow?: number,
      colour?: string,
      fromDirection?: number,
      toDirection?: number,
    ): void;
    selectNodes(nodes: LGraphNode[]): void;
    processMouseDown(event: PointerEvent): void;
    processMouseMove(event: PointerEvent): void;
    processMouseUp(event: PointerEvent): void;
    processContextMenu(): void;
    showShowNodePanel(): void;
    showLinkMenu(): void;
    showConnectionMenu(): void;
    prompt(): void;
  }
}
