// Lays a graph out from left to right, and wraps it into rows as text is, so that a long chain still fits a screen.
import { Graph as DagreGraph, layout as runDagre } from '@dagrejs/dagre';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { GRID, snapUp, type Size } from './geometry.ts';

export interface LayoutInput {
  readonly sizes: ReadonlyMap<string, Size>;
  /** By the ids of their nodes. Wires with the same `stream` leave the same output. */
  readonly wires: readonly { readonly from: string; readonly to: string; readonly stream: string }[];
}

/** Beyond this many, dagre would hold up the page, so the nodes stay in the file's order. */
const MOST_RANKED = 250;
const TALLEST_COLUMN = 8;
const NODE_GAP = 2 * GRID;
/** A further row must make the patch this much larger on screen to be worth its long wires. */
const WRAP_GAIN = 1.04;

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
  return [...columns.values()].flatMap((column) => chunks(column, TALLEST_COLUMN));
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

function bestRows(columns: readonly Column[], room: Size): Column[][] {
  let best = { rows: [[...columns]], merit: 0 };
  for (let width = widthOf(columns); width > 300; width *= 0.97) {
    const rows = wrap(columns, width);
    const height = rows.reduce((sum, row) => sum + heightOf(row) + gapBelow(row), 0);
    const scale = Math.min(1, room.width / Math.max(...rows.map(widthOf)), room.height / height);
    // Of two layouts of nearly one size, the one whose last row is well filled looks tidier.
    const filled = widthOf(rows[rows.length - 1]) / Math.max(...rows.map(widthOf));
    const merit = (scale * (0.92 + 0.08 * filled)) / WRAP_GAIN ** Math.min(rows.length, 4);
    if (merit > best.merit) best = { rows, merit };
  }
  return best.rows;
}

/** Positions that show the graph as large as possible in `room`. */
export function autoLayout(input: LayoutInput, room: Size): Map<string, Position> {
  const positions = new Map<string, Position>();
  if (input.sizes.size === 0) return positions;
  let top = 0;
  for (const row of bestRows(measureColumns(input), room)) {
    const bottom = top + heightOf(row);
    let x = 0;
    for (const column of row) {
      let [y, remaining] = [top, column.height];
      for (const id of column.ids) {
        // Level with the nodes that feed it, as far as the row has room, so that a branch runs straight.
        const feeders = input.wires.flatMap(({ from, to }) => (to === id ? (positions.get(from)?.[1] ?? []) : []));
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
