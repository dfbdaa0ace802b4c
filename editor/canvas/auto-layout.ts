// Lays a graph out from left to right, and wraps it into rows as text is, so that a long chain still fits a screen.
import { Graph as DagreGraph, layout as runDagre } from '@dagrejs/dagre';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { GRID, snapUp, type Size } from './geometry.ts';

export interface LayoutInput {
  readonly sizes: ReadonlyMap<string, Size>;
  /** By the ids of their nodes. Wires with the same `stream` leave the same output, and the rows count ports from the top. */
  readonly wires: readonly {
    readonly from: string;
    readonly to: string;
    readonly stream: string;
    readonly row: number;
    readonly outputRow?: number;
  }[];
}

/** Beyond this many, dagre would hold up the page, so the nodes stay in the file's order. */
const MOST_RANKED = 250;
const TALLEST_COLUMN = 8;
const NODE_GAP = 2 * GRID;
const MOST_COLUMNS_SEARCHED = 28;
/** A row, or a wire that runs back to the next row, is worth as much as this loss of size. */
const RETURN_COST = 0.97;
const COMFORTABLE_SCALE = 0.82;

function chunks<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, at) =>
    items.slice(at * length, (at + 1) * length),
  );
}

/** Dagre decides each node's column, and the order within it that crosses the fewest wires. */
function columnsOf({ sizes, wires }: LayoutInput): string[][] {
  const ids = [...sizes.keys()];
  if (ids.length > MOST_RANKED || wires.length > 3 * MOST_RANKED) return chunks(ids, TALLEST_COLUMN);
  const graph = new DagreGraph().setGraph({ rankdir: 'LR' });
  // Dagre keeps nodes in plain objects, where an id such as `toString` would go astray.
  const nameOf = (id: string): string => `n${ids.indexOf(id)}`;
  for (const id of ids) graph.setNode(nameOf(id), { width: 10, height: 10 });
  for (const { from, to } of wires) if (from !== to) graph.setEdge(nameOf(from), nameOf(to), {});
  runDagre(graph);
  const placed = ids.map((id) => ({ id, ...(graph.node(nameOf(id)) as { x: number; y: number }) }));
  const columns = new Map<number, string[]>();
  for (const { id, x } of placed.sort((a, b) => a.x - b.x || a.y - b.y))
    columns.set(x, [...(columns.get(x) ?? []), id]);
  return inOrderOfPorts([...columns.values()], wires).flatMap((column) => chunks(column, TALLEST_COLUMN));
}

/** Dagre knows nothing of ports. From the end backwards, each node goes as high as the highest input that it feeds. */
function inOrderOfPorts(columns: readonly string[][], wires: LayoutInput['wires']): string[][] {
  const heights = new Map<string, number>();
  const wanted = (id: string): number =>
    Math.min(
      MOST_RANKED,
      ...wires.flatMap(({ from, to, row }) => (from === id ? (heights.get(to) ?? 0) + row / 100 : [])),
    );
  const fedFrom = (id: string): number => wires.find(({ to }) => to === id)?.outputRow ?? 0;
  return columns
    .toReversed()
    .map((column) => {
      const sorted = column.toSorted((a, b) => wanted(a) - wanted(b) || fedFrom(a) - fedFrom(b));
      sorted.forEach((id, at) => heights.set(id, at));
      return sorted;
    })
    .reverse();
}

interface Column extends Size {
  readonly ids: readonly string[];
  /** How many streams run on from this column or an earlier one to a later one. */
  readonly onward: number;
}

function measureColumns(input: LayoutInput): Column[] {
  const columns = columnsOf(input);
  const columnOf = new Map(columns.flatMap((ids, at) => ids.map((id) => [id, at])));
  return columns.map((ids, at) => {
    const sizes = ids.flatMap((id) => input.sizes.get(id) ?? []);
    const passing = input.wires.filter(
      ({ from, to }) => (columnOf.get(from) ?? 0) <= at && (columnOf.get(to) ?? 0) > at,
    );
    return {
      ids,
      width: Math.max(...sizes.map(({ width }) => width)),
      height: sizes.reduce((sum, { height }) => sum + snapUp(height + NODE_GAP), -NODE_GAP),
      onward: new Set(passing.map(({ stream }) => stream)).size,
    };
  });
}

const gapAfter = ({ onward }: Column): number => GRID * (3 + Math.min(3, Math.max(0, onward - 1)));
const gapBelow = (row: readonly Column[]): number => GRID * (2 + Math.min(5, row[row.length - 1].onward));
const heightOf = (row: readonly Column[]): number => Math.max(...row.map(({ height }) => height));
const widthOf = (row: readonly Column[]): number =>
  row.reduce((sum, column) => sum + column.width + gapAfter(column), 0);

function wrap(columns: readonly Column[], width: number): Column[][] {
  const rows: Column[][] = [[]];
  for (const column of columns) {
    const row = rows[rows.length - 1];
    if (row.length > 0 && widthOf([...row, column]) > width) rows.push([column]);
    else row.push(column);
  }
  return rows;
}

/** Every way to cut columns into at most `count` rows. */
function* cuts(columns: readonly Column[], count: number): Generator<Column[][]> {
  yield [[...columns]];
  for (let length = 1; count > 1 && length < columns.length; length++) {
    for (const rest of cuts(columns.slice(length), count - 1)) yield [columns.slice(0, length), ...rest];
  }
}

/** Larger on screen is better, and so is cutting where few wires have to run back to the next row. */
function meritOf(rows: readonly Column[][], room: Size): number {
  const returning = rows.slice(0, -1).map((row) => row[row.length - 1].onward);
  const widest = Math.max(...rows.map(widthOf));
  const height = rows.reduce((sum, row) => sum + heightOf(row) + gapBelow(row), 0);
  const scale = Math.min(1, room.width / (widest + 2 * GRID * Math.max(0, ...returning)), room.height / height);
  const legibility = scale * Math.min(1, scale / COMFORTABLE_SCALE) ** 4;
  const filled = Math.min(...rows.map(widthOf)) / widest;
  const tangle = returning.reduce((sum, streams) => sum + 1 + streams, 0);
  return legibility * (0.92 + 0.08 * filled) * RETURN_COST ** Math.min(tangle, 20);
}

function bestRows(columns: readonly Column[], room: Size): Column[][] {
  const layouts = [...cuts(columns, columns.length <= MOST_COLUMNS_SEARCHED ? 4 : 1)];
  for (let width = widthOf(columns); width > 300; width *= 0.95) layouts.push(wrap(columns, width));
  const merits = layouts.map((rows) => meritOf(rows, room));
  return layouts[merits.indexOf(Math.max(...merits))];
}

/** Positions that show the graph as large as possible in `room`. */
export function autoLayout(input: LayoutInput, room: Size): Map<string, Position> {
  const positions = new Map<string, Position>();
  if (input.sizes.size === 0) return positions;
  const wiresInto = new Map<string, LayoutInput['wires']>();
  for (const wire of input.wires) wiresInto.set(wire.to, [...(wiresInto.get(wire.to) ?? []), wire]);
  let top = 0;
  for (const row of bestRows(measureColumns(input), room)) {
    const bottom = top + heightOf(row);
    let x = 0;
    for (const column of row) {
      let [y, remaining] = [top, column.height];
      for (const id of column.ids) {
        // Level with the nodes that feed it, as far as the row has room, so that a branch runs straight.
        const feeders = wiresInto.get(id)?.flatMap(({ from }) => positions.get(from)?.[1] ?? []) ?? [];
        const level = feeders.find((other) => other >= top) ?? top;
        y = Math.max(y, Math.min(level, bottom - remaining));
        positions.set(id, [x, y]);
        const taken = snapUp((input.sizes.get(id)?.height ?? 0) + NODE_GAP);
        [y, remaining] = [y + taken, remaining - taken];
      }
      x += column.width + gapAfter(column);
    }
    top = bottom + gapBelow(row);
  }
  return positions;
}
