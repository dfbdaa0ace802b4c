// Arranges one row of columns so that branches keep apart (Sugiyama, Tagawa and Toda 1981). Unlike a general graph
// library it knows the order of ports, and that the wires of one output share a lane.
import { seededRandom } from '../../dsp/random.ts';
import { GRID, portOffset, snap, snapUp, type Size } from './geometry.ts';

/** By the ids of its nodes. Wires with the same `stream` leave the same output, and the rows count ports from the top. */
export interface LayoutWire {
  readonly from: string;
  readonly to: string;
  readonly stream: string;
  readonly row: number;
  readonly outputRow?: number;
}

export const NODE_GAP = 2 * GRID;
/** Roughly how many pairs of wires may be compared in all. A large graph gets fewer fresh starts. */
const EFFORT = 12_000;
const MOST_STARTS = 24;
const SWEEPS = 4;

/** A node, or without an id the lane of a stream that passes its column. */
interface Item {
  readonly id?: string;
  readonly height: number;
  place: number;
  y: number;
}

interface End {
  readonly item: Item;
  /** From the item's top. */
  readonly offset: number;
}

/** From one column to the next. */
interface Link {
  readonly stream: string;
  readonly left: End;
  readonly right: End;
}

/** Wires from an earlier row come from above, and those to a later row leave below. */
const [ABOVE, BELOW] = [-1, 1e4].map((place): End => ({ item: { height: 0, place, y: NaN }, offset: 0 }));

const rankOf = ({ item, offset }: End): number => item.place + offset / (item.height + 1);
const number = (column: readonly Item[]): void => column.forEach((item, at) => (item.place = at));

function crossingsOf(links: readonly Link[] = []): number {
  let count = 0;
  for (let at = 1; at < links.length; at++) {
    const { stream, left, right } = links[at];
    for (let before = 0; before < at; before++) {
      const other = links[before];
      const crosses = (rankOf(left) - rankOf(other.left)) * (rankOf(right) - rankOf(other.right)) < 0;
      if (crosses && other.stream !== stream) count++;
    }
  }
  return count;
}

export class Lanes {
  readonly #columns: Item[][];
  /** Those at index n lead into column n. */
  readonly #links: Link[][];

  constructor(columns: readonly (readonly string[])[], sizes: ReadonlyMap<string, Size>, wires: readonly LayoutWire[]) {
    const heightOf = (id: string): number => snapUp((sizes.get(id)?.height ?? 0) + NODE_GAP);
    this.#columns = columns.map((ids) => ids.map((id, place) => ({ id, height: heightOf(id), place, y: 0 })));
    this.#links = columns.map(() => []);
    const homes = new Map(this.#columns.flatMap((items, at) => items.map((item) => [item.id, { item, at }])));
    const lanes = new Map<string, End>();
    for (const { from, to, stream, row, outputRow = 0 } of wires) {
      const [sender, receiver] = [homes.get(from), homes.get(to)];
      let left = sender ? { item: sender.item, offset: portOffset(outputRow) } : ABOVE;
      if (!receiver) {
        const onward = sender && this.#links.at(sender.at + 1);
        if (onward?.every((link) => link.stream !== stream || link.right !== BELOW))
          onward.push({ stream, left, right: BELOW });
        continue;
      }
      if ((sender?.at ?? 0) >= receiver.at) continue;
      for (let at = (sender?.at ?? Infinity) + 1; at < receiver.at; at++) {
        let lane = lanes.get(`${at} ${stream}`);
        if (!lane) {
          lane = { item: { height: GRID, place: this.#columns[at].length, y: 0 }, offset: 0 };
          lanes.set(`${at} ${stream}`, lane);
          this.#columns[at].push(lane.item);
          this.#links[at].push({ stream, left, right: lane });
        }
        left = lane;
      }
      this.#links[receiver.at].push({ stream, left, right: { item: receiver.item, offset: portOffset(row) } });
    }
  }

  get leastHeight(): number {
    return Math.max(...this.#columns.map((items) => items.reduce((sum, { height }) => sum + height, 0)));
  }

  /** Each node's distance from the top of a row of this height. */
  arrange(height: number): Map<string, number> {
    this.#untangle();
    for (const items of this.#columns)
      this.#settle(
        items,
        items.map(() => 0),
        height,
      );
    for (let sweep = 0; sweep <= 2 * SWEEPS; sweep++) {
      this.#sweep(sweep % 2 === 0, (items, partnersOf) => {
        const wanted = items.map((item) => {
          const levels = partnersOf(item).map(([own, other]) => other.item.y + other.offset - own.offset);
          return (
            levels
              .filter(Number.isFinite)
              .sort((a, b) => a - b)
              .at((levels.filter(Number.isFinite).length - 1) >> 1) ?? item.y
          );
        });
        this.#settle(items, wanted, height);
      });
    }
    const nodes = this.#columns.flat().filter(({ id }) => id !== undefined);
    const top = Math.min(...nodes.map(({ y }) => y));
    return new Map(nodes.map(({ id = '', y }) => [id, y - top]));
  }

  /** Visits the columns in turn, with each item's links to the column that came before. */
  #sweep(
    isForward: boolean,
    visit: (items: Item[], partnersOf: (item: Item) => [own: End, other: End][]) => void,
  ): void {
    const order = [...this.#columns.keys()];
    for (const at of isForward ? order : order.reverse()) {
      const links = this.#links.at(isForward ? at : at + 1) ?? [];
      const ends = links.map(({ left, right }): [End, End] => (isForward ? [right, left] : [left, right]));
      visit(this.#columns[at], (item) => ends.filter(([own]) => own.item === item));
    }
  }

  /** Finds the order within the columns that crosses the fewest wires, from several starts. */
  #untangle(): void {
    const pairs = this.#links.reduce((sum, { length }) => sum + length ** 2, 1);
    const random = seededRandom(1);
    let best = { crossings: Infinity, columns: this.#columns };
    for (let start = 0; start < Math.min(MOST_STARTS, EFFORT / pairs) && best.crossings > 0; start++) {
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        this.#sweep((start + sweep) % 2 === 0, (items, partnersOf) => {
          const centreOf = (item: Item): number => {
            const ranks = partnersOf(item).map(([, other]) => Math.min(rankOf(other), items.length + 1));
            const centre = ranks.length > 0 ? ranks.reduce((sum, rank) => sum + rank) / ranks.length : item.place;
            return centre + (start > 0 && sweep === 0 ? 3 * random() : 0);
          };
          const centres = new Map(items.map((item) => [item, centreOf(item)]));
          number(items.sort((a, b) => (centres.get(a) ?? 0) - (centres.get(b) ?? 0)));
        });
        if (pairs < EFFORT) this.#swapNeighbours();
        const crossings = this.#links.reduce((sum, links) => sum + crossingsOf(links), 0);
        if (crossings < best.crossings) best = { crossings, columns: this.#columns.map((items) => [...items]) };
      }
    }
    for (const [at, items] of best.columns.entries()) number((this.#columns[at] = items));
  }

  #swapNeighbours(): void {
    for (const [at, items] of this.#columns.entries()) {
      const around = (): number => crossingsOf(this.#links[at]) + crossingsOf(this.#links.at(at + 1));
      const swap = (upper: number): void => {
        [items[upper], items[upper + 1]] = [items[upper + 1], items[upper]];
        number(items);
      };
      for (let [upper, least] = [0, around()]; upper < items.length - 1 && least > 0; upper++) {
        swap(upper);
        const crossings = around();
        if (crossings < least) least = crossings;
        else swap(upper);
      }
    }
  }

  /** As near to the wanted heights as the order allows: items that press on each other move as one block. */
  #settle(items: readonly Item[], wanted: readonly number[], height: number): void {
    const above = [0];
    for (const item of items) above.push(above[above.length - 1] + item.height);
    const blocks: number[][] = [];
    const levelOf = (block: readonly number[]): number => block.toSorted((a, b) => a - b)[(block.length - 1) >> 1];
    for (const [at, y] of wanted.entries()) {
      let block = [y - above[at]];
      while (blocks.length > 0 && levelOf(blocks[blocks.length - 1]) > levelOf(block))
        block = [...(blocks.pop() ?? []), ...block];
      blocks.push(block);
    }
    const levels = blocks.flatMap((block) => block.map(() => levelOf(block)));
    for (const [at, item] of items.entries())
      item.y = above[at] + snap(Math.max(0, Math.min(levels[at], height - above[items.length])));
  }
}
