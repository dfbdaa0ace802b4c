// A graph as it lies on the canvas.
import { own, type Group, type Position, type Wire } from '../../graph-runtime/document/patch.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { nodeOf } from '../../library/wires.ts';
import type { Positions } from '../edits/fragment.ts';
import { sortedAt, type Place } from '../edits/place.ts';
import { boundsOf, distanceToPath, GRID, portOffset, snapUp, type Box, type Size } from './geometry.ts';
import { framesOf, groupedLayout, titleBox } from './groups.ts';
import { shapeOf, type NodeShape, type PortShape } from './node-shape.ts';
import { routeWires } from './route-wires.ts';

export type SceneNode = NodeShape & Box;

export interface SceneWire extends Wire {
  readonly output: PortShape;
  readonly input: PortShape;
  readonly path: readonly Position[];
}

export interface Scene {
  readonly nodes: ReadonlyMap<string, SceneNode>;
  readonly wires: readonly SceneWire[];
  readonly groups: readonly Group[];
  readonly bounds: Box;
}

export const EMPTY_SCENE: Scene = { nodes: new Map(), wires: [], groups: [], bounds: boundsOf([]) };

const MOST_REMEMBERED = 40;

/** Most edits move nothing, and undo should put nodes back where they were, so layouts and routes are remembered. */
function remembering<Value>(): (key: unknown, compute: () => Value) => Value {
  const known = new Map<string, Value>();
  return (key, compute) => {
    const text = JSON.stringify(key);
    const value = known.get(text) ?? compute();
    known.delete(text);
    known.set(text, value);
    if (known.size > MOST_REMEMBERED) known.delete([...known.keys()][0]);
    return value;
  };
}
const rememberLayout = remembering<Map<string, Position>>();
const rememberRoutes = remembering<Position[][]>();

export function portPosition({ x, y, width }: Box, { side, row }: PortShape): Position {
  return [side === 'input' ? x : x + width, y + portOffset(row)];
}

function shapesOf(place: Place): NodeShape[] {
  return Object.entries(place.graph.nodes).map(([id, node]) => shapeOf(place, id, node, place.declarations.get(id)));
}

function tidyPositions(place: Place, shapes: readonly NodeShape[], room: Size): Map<string, Position> {
  const { graph } = place;
  const { groups = [] } = graph;
  const { closing } = sortedAt(place);
  const sizes = new Map(shapes.map(({ id, width, height }) => [id, { width, height }]));
  const [rows, outputRows] = (['inputs', 'outputs'] as const).map(
    (side) => new Map(shapes.flatMap((shape) => shape[side].map(({ address, row }) => [address, row]))),
  );
  const wires = graph.wires
    .filter(({ to }) => !closing.has(to))
    .map(({ from, to }) => ({
      from: nodeOf(from),
      to: nodeOf(to),
      stream: from,
      row: rows.get(to) ?? 0,
      outputRow: outputRows.get(from),
    }))
    // The wire into a carry runs back to the start of the next iteration.
    .filter(({ from, to }) => sizes.has(from) && sizes.has(to) && graph.nodes[to].type !== 'carry');
  return rememberLayout([[...sizes], wires, room, groups], () => groupedLayout({ sizes, wires }, groups, room));
}

/** Tidy positions for all of a graph's nodes, whatever its own layout says. */
export function tidyLayout(place: Place, room: Size): Positions {
  return Object.fromEntries(tidyPositions(place, shapesOf(place), room));
}

export function positionsIn({ nodes }: Scene): Positions {
  return Object.fromEntries([...nodes].map(([id, { x, y }]) => [id, [x, y]]));
}

/** Nodes that the file gives no position are laid out to fit `room`, below those that have one. */
export function sceneOf(place: Place, room: Size): Scene {
  const { layout, wires: allWires } = place.graph;
  // The plan reports a graph that is past the limits, and drawing it would freeze the page.
  if (place.declarations.size > LIMITS.nodes || allWires.length > 10 * LIMITS.nodes) return EMPTY_SCENE;
  const shapes = shapesOf(place);
  const at = (shape: NodeShape, [x, y]: Position): SceneNode => ({ ...shape, x, y });
  const placed = shapes.flatMap((shape) => {
    const position = own(layout, shape.id);
    return position ? at(shape, position) : [];
  });
  const taken = boundsOf(placed);
  const below = placed.length > 0 ? snapUp(taken.y + taken.height + 4 * GRID) : 0;
  const loose = shapes.filter(({ id }) => !own(layout, id));
  const tidy = tidyPositions(place, loose, room);
  for (const shape of loose) {
    const [x, y] = tidy.get(shape.id) ?? [0, 0];
    placed.push(at(shape, [taken.x + x, below + y]));
  }

  const nodes = new Map(placed.map((node) => [node.id, node]));
  const streams = new Map(allWires.map(({ from }, index) => [from, index]));
  const ends = allWires.flatMap((wire) => {
    const [sender, receiver] = [nodes.get(nodeOf(wire.from)), nodes.get(nodeOf(wire.to))];
    const output = sender?.outputs.find(({ address }) => address === wire.from);
    const input = receiver?.inputs.find(({ address }) => address === wire.to);
    if (!sender || !receiver || !output || !input) return [];
    const [from, to] = [portPosition(sender, output), portPosition(receiver, input)];
    return { wire: { ...wire, output, input }, request: { from, to, stream: streams.get(wire.from) ?? 0 } };
  });
  const { groups = [] } = place.graph;
  const frames = framesOf(groups, (id) => nodes.get(id));
  const boxes = [...placed.map(({ x, y, width, height }) => ({ x, y, width, height })), ...frames.map(titleBox)];
  const requests = ends.map(({ request }) => request);
  const paths = rememberRoutes([boxes, requests], () => routeWires(boxes, requests));
  const corners = paths.slice(0, 500).flatMap((path) => path.map(([x, y]) => ({ x, y, width: 0, height: 0 })));
  const wires = ends.map(({ wire }, index) => ({ ...wire, path: paths[index] }));
  return { nodes, wires, groups, bounds: boundsOf([...boxes, ...corners, ...frames]) };
}

/** The port within reach of a point. The reach covers litegraph's own, so that litegraph never starts a wire itself. */
export function portAt({ nodes }: Scene, [x, y]: Position, outside: number = 6): PortShape | undefined {
  let nearest: { port: PortShape; distance: number } | undefined;
  for (const node of nodes.values()) {
    for (const port of [...node.inputs, ...node.outputs]) {
      const [portX, portY] = portPosition(node, port);
      const inward = port.side === 'input' ? x - portX : portX - x;
      const distance = Math.hypot(inward, y - portY);
      const isInReach = inward >= -outside && inward <= 16 && Math.abs(y - portY) <= 11;
      if (isInReach && distance < (nearest?.distance ?? Infinity)) nearest = { port, distance };
    }
  }
  return nearest?.port;
}

export function wireAt({ wires }: Scene, point: Position, reach: number): SceneWire | undefined {
  const near = wires.map((wire) => ({ wire, distance: distanceToPath(point, wire.path) }));
  return near.filter(({ distance }) => distance <= reach).sort((a, b) => a.distance - b.distance)[0]?.wire;
}
