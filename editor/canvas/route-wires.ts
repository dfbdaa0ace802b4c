// Routes wires around nodes with A* on the grid. Wires from one output share a trunk, and others keep apart.
import type { Position } from '../../graph-runtime/document/patch.ts';
import { boundsOf, GRID, type Box } from './geometry.ts';

export interface RouteRequest {
  readonly from: Position;
  readonly to: Position;
  /** Equal for wires that leave the same output. */
  readonly stream: number;
}

const COST = { step: 1, trunk: 0.2, turn: 4, crossing: 5, sharing: 14, besideNode: 0.4 } as const;
const MARGIN_CELLS = 6;
const MOST_CELLS = 300_000;
/** Steps of search for all wires together. The wires that are left get plain elbows. */
const BUDGET = 1_500_000;
/** Right, down, left, up. */
const [ACROSS, DOWN] = [
  [1, 0, -1, 0],
  [0, 1, 0, -1],
];
const [FREE, BESIDE_NODE, BLOCKED] = [0, 1, 2];

function elbow({ from, to }: RouteRequest): Position[] {
  const [middleX, middleY] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  if (to[0] > from[0]) return [from, [middleX, from[1]], [middleX, to[1]], to];
  const [right, left] = [from[0] + 2 * GRID, to[0] - 2 * GRID];
  return [from, [right, from[1]], [right, middleY], [left, middleY], [left, to[1]], to];
}

/** A queue for small whole priorities, of which the lowest comes first. */
class BucketQueue {
  readonly #buckets: (number[] | undefined)[] = [];
  #lowest = 0;

  push(priority: number, item: number): void {
    (this.#buckets[priority] ??= []).push(item);
    this.#lowest = Math.min(this.#lowest, priority);
  }

  pop(): number | undefined {
    while (this.#lowest < this.#buckets.length && !this.#buckets[this.#lowest]?.length) this.#lowest++;
    return this.#buckets[this.#lowest]?.pop();
  }
}

class Board {
  readonly #left: number;
  readonly #top: number;
  readonly #columns: number;
  readonly #ground: Uint8Array;
  /** The stream, counted from 1, that runs through each cell: two entries, for across and for down. */
  readonly #owners: Uint16Array;
  /** A state is a cell and the direction in which it was entered. */
  readonly #costs: Float32Array;
  readonly #before: Int32Array;
  /** By stream: the states along each of its wires so far. */
  readonly #trunks = new Map<number, number[][]>();
  #budget = BUDGET;

  constructor(boxes: readonly Box[], bounds: Box) {
    this.#left = Math.floor(bounds.x / GRID) - MARGIN_CELLS;
    this.#top = Math.floor(bounds.y / GRID) - MARGIN_CELLS;
    this.#columns = Math.ceil(bounds.width / GRID) + 2 * MARGIN_CELLS + 2;
    const cells = this.#columns * (Math.ceil(bounds.height / GRID) + 2 * MARGIN_CELLS + 2);
    this.#ground = new Uint8Array(cells).fill(BLOCKED, 0, this.#columns).fill(BLOCKED, cells - this.#columns);
    for (let cell = 0; cell < cells; cell += this.#columns) this.#ground[cell] = BLOCKED;
    this.#owners = new Uint16Array(2 * cells);
    this.#costs = new Float32Array(4 * cells);
    this.#before = new Int32Array(4 * cells);
    for (const box of boxes) this.#cover(box, GRID + 3, BESIDE_NODE);
    for (const box of boxes) this.#cover(box, 3, BLOCKED);
  }

  /** Keeps other wires off the cells in front of a wire's ports. */
  reserve({ from, to, stream }: RouteRequest): void {
    for (const cell of [this.#cellAt(from) + 1, this.#cellAt(to) - 1])
      this.#owners.fill(stream + 1, 2 * cell, 2 * cell + 2);
  }

  route(request: RouteRequest): Position[] | undefined {
    const cells = this.#search(this.#cellAt(request.from) + 1, this.#cellAt(request.to) - 1, request.stream + 1);
    if (!cells) return undefined;
    const chain = [cells[0] - 1, ...cells, cells[cells.length - 1] + 1];
    const corners: [number, number][] = [];
    for (let at = 1; at < chain.length - 1; at++) {
      const [into, onward] = [chain[at] - chain[at - 1], chain[at + 1] - chain[at]];
      for (const move of [into, onward]) this.#owners[2 * chain[at] + Number(Math.abs(move) > 1)] = request.stream + 1;
      const [column, row] = [chain[at] % this.#columns, Math.floor(chain[at] / this.#columns)];
      if (into !== onward) corners.push([(column + this.#left) * GRID, (row + this.#top) * GRID]);
    }
    // A port need not lie on the grid.
    if (corners.length > 0) [corners[0][1], corners[corners.length - 1][1]] = [request.from[1], request.to[1]];
    return [request.from, ...corners, request.to];
  }

  #cellAt([x, y]: Position): number {
    return (Math.round(y / GRID) - this.#top) * this.#columns + Math.round(x / GRID) - this.#left;
  }

  #cover({ x, y, width, height }: Box, margin: number, ground: number): void {
    const [first, last] = [Math.ceil((x - margin) / GRID), Math.floor((x + width + margin) / GRID)];
    for (let row = Math.ceil((y - margin) / GRID); row * GRID <= y + height + margin; row++) {
      const start = (row - this.#top) * this.#columns - this.#left;
      this.#ground.fill(ground, start + first, start + last + 1);
    }
  }

  #search(start: number, goal: number, owner: number): number[] | undefined {
    const [columns, costs, before, owners, ground] = [
      this.#columns,
      this.#costs,
      this.#before,
      this.#owners,
      this.#ground,
    ];
    if (ground[start] === BLOCKED || ground[goal] === BLOCKED || this.#budget <= 0) return undefined;
    const [goalColumn, goalRow] = [goal % columns, Math.floor(goal / columns)];
    const queue = new BucketQueue();
    costs.fill(Infinity)[4 * start] = 0;
    const remainingFrom = (cell: number): number =>
      Math.abs((cell % columns) - goalColumn) + Math.abs(Math.floor(cell / columns) - goalRow);
    queue.push(0, 4 * start);
    // A wire may branch off anywhere along those of its stream that are there already.
    for (const trunk of this.#trunks.get(owner) ?? []) {
      for (let at = 1; at < trunk.length; at++) {
        if (costs[trunk[at]] < Infinity) continue;
        [costs[trunk[at]], before[trunk[at]]] = [at * COST.trunk, trunk[at - 1]];
        queue.push(Math.round(2 * (costs[trunk[at]] + remainingFrom(trunk[at] >> 2))), trunk[at]);
      }
    }
    for (let state = queue.pop(); state !== undefined && this.#budget-- > 0; state = queue.pop()) {
      const [cell, heading] = [state >> 2, state & 3];
      if (cell === goal && heading !== 2) {
        const states = [state];
        for (let at = state; at !== 4 * start; at = before[at]) states.push(before[at]);
        this.#trunks.set(owner, [...(this.#trunks.get(owner) ?? []), states.reverse()]);
        return states.map((each) => each >> 2);
      }
      for (let direction = 0; direction < 4; direction++) {
        const next = cell + ACROSS[direction] + DOWN[direction] * columns;
        if ((direction ^ heading) === 2 || ground[next] === BLOCKED) continue;
        const along = owners[2 * next + (direction & 1)];
        const athwart = owners[2 * next + 1 - (direction & 1)];
        let cost = costs[state] + (along && along !== owner ? COST.sharing : COST.step);
        if (direction !== heading) cost += COST.turn;
        if (next === goal && direction !== 0) cost += COST.turn;
        if (athwart && athwart !== owner) cost += COST.crossing;
        if (ground[next] !== FREE && along !== owner) cost += COST.besideNode;
        if (Math.fround(cost) >= costs[4 * next + direction]) continue;
        costs[4 * next + direction] = cost;
        before[4 * next + direction] = state;
        queue.push(Math.round(2 * (cost + remainingFrom(next))), 4 * next + direction);
      }
    }
    return undefined;
  }
}

/** The corners of each wire, from its output to its input. */
export function routeWires(boxes: readonly Box[], requests: readonly RouteRequest[]): Position[][] {
  const bounds = boundsOf(boxes);
  const cells = (bounds.width / GRID + 2 * MARGIN_CELLS) * (bounds.height / GRID + 2 * MARGIN_CELLS);
  if (!(cells < MOST_CELLS) || requests.length > 400) return requests.map(elbow);
  const board = new Board(boxes, bounds);
  for (const request of requests) board.reserve(request);
  const lengthOf = ({ from, to }: RouteRequest): number => Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]);
  const shortestFirst = requests.toSorted((a, b) => lengthOf(a) - lengthOf(b));
  const routes = new Map(shortestFirst.map((request) => [request, board.route(request)]));
  return requests.map((request) => routes.get(request) ?? elbow(request));
}
