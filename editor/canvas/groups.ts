// Titled frames around nodes. A frame has no place of its own: it follows its members.
import type { Group, Position } from '../../graph-runtime/document/patch.ts';
import { COLOURS } from '../theme.ts';
import { autoLayout, type LayoutInput } from './auto-layout.ts';
import { boundsOf, GRID, snapUp, type Box, type Size } from './geometry.ts';
import { fitText, FONTS, widthOfText } from './text.ts';

const MARGIN = { side: 8, top: 22, bottom: 7 } as const;
const MOST_GROUPS = 200;

export interface GroupFrame extends Box {
  readonly title: string;
}

export function framesOf(groups: readonly Group[], boxOf: (id: string) => Box | undefined): GroupFrame[] {
  return groups.slice(0, MOST_GROUPS).flatMap(({ title, nodes }) => {
    const boxes = [...new Set(nodes)].flatMap((id) => boxOf(id) ?? []);
    if (boxes.length === 0) return [];
    const { x, y, width, height } = boundsOf(boxes);
    const { side, top, bottom } = MARGIN;
    return { title, x: x - side, y: y - top, width: width + 2 * side, height: height + top + bottom };
  });
}

/** Lays out each group by itself, and then the groups as if they were nodes, so that no frames cross. */
export function groupedLayout(input: LayoutInput, groups: readonly Group[], room: Size): Map<string, Position> {
  const sizes = new Map(input.sizes);
  const homes = new Map<string, { block: string; offset: Position }>();
  for (const [at, { nodes }] of groups.slice(0, MOST_GROUPS).entries()) {
    const wanted = new Set(nodes);
    const members = new Map([...sizes].filter(([id]) => wanted.has(id)));
    if (members.size === 0) continue;
    const wires = input.wires.filter(({ from, to }) => members.has(from) && members.has(to));
    const inner = [...autoLayout({ sizes: members, wires }, { ...room, height: room.height / 4 })];
    const { width, height } = boundsOf(
      inner.map(([id, [x, y]]) => ({ width: 0, height: 0, ...members.get(id), x, y })),
    );
    // No node's id starts with a digit.
    const block = String(at);
    for (const [id, [x, y]] of inner) {
      sizes.delete(id);
      homes.set(id, { block, offset: [x + GRID, y + snapUp(MARGIN.top)] });
    }
    sizes.set(block, { width: width + 2 * GRID, height: height + snapUp(MARGIN.top) });
  }
  const blockOf = (id: string): string => homes.get(id)?.block ?? id;
  const wires = input.wires
    .map((wire) => ({ ...wire, from: blockOf(wire.from), to: blockOf(wire.to) }))
    .filter(({ from, to }) => from !== to);
  const outer = autoLayout({ sizes, wires }, room);
  return new Map(
    [...input.sizes.keys()].map((id) => {
      const [[x, y], [across, down]] = [outer.get(blockOf(id)) ?? [0, 0], homes.get(id)?.offset ?? [0, 0]];
      return [id, [x + across, y + down]];
    }),
  );
}

/** Where a frame's title stands, for wires to keep off. */
export function titleBox({ title, x, y, width }: GroupFrame): Box {
  const room = width - 2 * MARGIN.side;
  return {
    x: x + MARGIN.side,
    y: y + 6,
    width: Math.min(room, widthOfText(title, FONTS.group)),
    height: MARGIN.top - 6,
  };
}

export function drawFrame(context: CanvasRenderingContext2D, { title, x, y, width, height }: GroupFrame): void {
  context.save();
  context.beginPath();
  context.roundRect(x, y, width, height, 9);
  Object.assign(context, { fillStyle: `${COLOURS.accent}0d`, strokeStyle: `${COLOURS.accent}38`, lineWidth: 1 });
  context.fill();
  context.stroke();
  Object.assign(context, { font: FONTS.group, fillStyle: COLOURS.accent, textAlign: 'left', textBaseline: 'middle' });
  context.fillText(fitText(title, FONTS.group, width - 2 * MARGIN.side), x + MARGIN.side, y + MARGIN.top / 2 + 1);
  context.restore();
}
