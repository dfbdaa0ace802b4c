// Lays a graph out from left to right, and wraps it into rows as text is, so that a long chain still fits a screen.
import type { Position } from '../../graph-runtime/document/patch.ts';
import { GRID, snap, snapUp, type Size } from './geometry.ts';
import { Lanes, NODE_GAP, type LayoutWire } from './lanes.ts';

export interface LayoutInput {
  readonly sizes: ReadonlyMap<string, Size>;
  readonly wires: readonly LayoutWire[];
}

/** Beyond this many, arranging would hold up the page, so the nodes stay in the file's order. */
const MOST_RANKED = 250;
const TALLEST_COLUMN = 8;
/** Grid steps before a column, by the number of streams that enter it. */
const [GAPS, WIDEST_GAP] = [[3, 3, 4], 7];
const MOST_COLUMNS_SEARCHED = 28;
/** A row, or a wire that runs back to the next row, is worth as much as this loss of size. */
const RETURN_COST = 0.97;
const COMFORTABLE_SCALE = 0.79;
/** What a row may grow by, where there is room, so that its branches run straight. */
const MOST_SLACK = 8 * GRID;

function chunks<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, at) =>
    items.slice(at * length, (at + 1) * length),
  );
}

/** Each node stands right after its last feeder, so that branches start level. A source stands before its first reader. */
function columnsOf({ sizes, wires }: LayoutInput): string[][] {
  const ids = [...sizes.keys()];
  if (wires.length === 0) return chunks(ids, TALLEST_COLUMN);
  const ranks = new Map<string, number>();
  const rankOf = (id: string): number => {
    if (!ranks.has(id)) {
      // The way round a cycle ends here.
      ranks.set(id, -1);
      ranks.set(id, 1 + Math.max(-1, ...wires.flatMap(({ from, to }) => (to === id ? rankOf(from) : []))));
    }
    return ranks.get(id) ?? 0;
  };
  ids.forEach(rankOf);
  const columns: string[][] = [];
  for (const id of ids) {
    const readers = rankOf(id) > 0 ? [] : wires.flatMap(({ from, to }) => (from === id ? rankOf(to) - 1 : []));
    (columns[readers.length > 0 ? Math.max(0, Math.min(...readers)) : rankOf(id)] ??= []).push(id);
  }
  return columns.flatMap((column) => chunks(column, TALLEST_COLUMN));
}

interface Column extends Size {
  readonly ids: readonly string[];
  /** Before the next column, with a track for each stream that has to turn there. */
  readonly gap: number;
  /** How many streams run on from this column or an earlier one to a later one. */
  readonly onward: number;
}

function measureColumns(input: LayoutInput): Column[] {
  const columns = columnsOf(input);
  const columnOf = new Map(columns.flatMap((ids, at) => ids.map((id) => [id, at])));
  return columns.map((ids, at) => {
    const sizes = ids.flatMap((id) => input.sizes.get(id) ?? []);
    const count = (reaches: (column: number) => boolean): number =>
      new Set(
        input.wires.flatMap(({ from, to, stream }) =>
          (columnOf.get(from) ?? 0) <= at && reaches(columnOf.get(to) ?? 0) ? stream : [],
        ),
      ).size;
    return {
      ids,
      width: Math.max(...sizes.map(({ width }) => width)),
      height: sizes.reduce((sum, { height }) => sum + snapUp(height + NODE_GAP), -NODE_GAP),
      gap: GRID * (GAPS.at(count((column) => column === at + 1)) ?? WIDEST_GAP),
      onward: count((column) => column > at),
    };
  });
}

const gapBelow = (row: readonly Column[]): number => GRID * (2 + Math.min(5, row[row.length - 1].onward));
const heightOf = (row: readonly Column[]): number => Math.max(...row.map(({ height }) => height));
const widthOf = (row: readonly Column[]): number => row.reduce((sum, { width, gap }) => sum + width + gap, 0);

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

function scaleOf(rows: readonly Column[][], room: Size): number {
  const height = rows.reduce((sum, row) => sum + heightOf(row) + gapBelow(row), 0);
  return Math.min(1, room.width / (Math.max(...rows.map(widthOf)) + 2 * GRID), room.height / height);
}

/** Larger on screen is better, and so is cutting where few wires have to run back to the next row. */
function meritOf(rows: readonly Column[][], room: Size): number {
  const scale = scaleOf(rows, room);
  const legibility = scale ** 0.3 * Math.min(1, scale / COMFORTABLE_SCALE) ** 4;
  const filled = Math.min(...rows.map(widthOf)) / Math.max(...rows.map(widthOf));
  const tangle = rows.slice(0, -1).reduce((sum, row) => sum + 1 + row[row.length - 1].onward, 0);
  return legibility * (0.94 + 0.06 * filled) * RETURN_COST ** Math.min(tangle, 20);
}

function bestRows(columns: readonly Column[], room: Size): Column[][] {
  const layouts = [...cuts(columns, columns.length <= MOST_COLUMNS_SEARCHED ? 4 : 1)];
  for (let width = widthOf(columns); width > 300; width *= 0.95) layouts.push(wrap(columns, width));
  const merits = layouts.map((rows) => meritOf(rows, room));
  return layouts[merits.indexOf(Math.max(...merits))];
}

/** Positions that show the graph as large as possible in `room`. */
export function autoLayout({ sizes, wires: all }: LayoutInput, room: Size): Map<string, Position> {
  const positions = new Map<string, Position>();
  if (sizes.size === 0) return positions;
  const wires = sizes.size > MOST_RANKED || all.length > 3 * MOST_RANKED ? [] : all;
  const rows = bestRows(measureColumns({ sizes, wires }), room);
  const lanes = rows.map(
    (row) =>
      new Lanes(
        row.map(({ ids }) => ids),
        sizes,
        wires,
      ),
  );
  const needed = rows.reduce((sum, row, at) => sum + lanes[at].leastHeight + gapBelow(row), 0);
  const slack = snap(Math.max(0, Math.min(MOST_SLACK, (room.height / scaleOf(rows, room) - needed) / rows.length)));
  let top = 0;
  for (const [at, row] of rows.entries()) {
    const levels = lanes[at].arrange(lanes[at].leastHeight + slack);
    let x = 0;
    for (const { ids, width, gap } of row) {
      for (const id of ids) positions.set(id, [x, top + (levels.get(id) ?? 0)]);
      x += width + gap;
    }
    top += snapUp(Math.max(...[...levels].map(([id, y]) => y + (sizes.get(id)?.height ?? 0)))) + gapBelow(row);
  }
  return positions;
}
