import type { Position } from '../../graph-runtime/document/patch.ts';

/** Nodes snap to this many pixels, and wires run along the same grid. */
export const GRID = 8;
export const NODE = { header: 24, row: 16, footer: 12, padding: 10, narrowest: 96, widest: 256 } as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

export const snap = (value: number): number => Math.round(value / GRID) * GRID;
export const snapUp = (value: number): number => Math.ceil(value / GRID) * GRID;

/** From a node's top to the centre of a port. */
export const portOffset = (row: number): number => NODE.header + NODE.row * (row + 0.5);

export function boundsOf(boxes: readonly Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  return { x, y, width, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}

export function overlap(a: Box, b: Box, [across, down]: Position = [0, 0]): boolean {
  const sideBySide = a.x + a.width + across <= b.x || b.x + b.width + across <= a.x;
  return !sideBySide && a.y + a.height + down > b.y && b.y + b.height + down > a.y;
}

/** The nearest place to a box's own at which it leaves room around the others. */
export function freeSpot(wanted: Box, others: readonly Box[]): Position {
  const step = 2 * GRID;
  for (let ring = 0; ; ring++) {
    const offsets: Position[] = [];
    for (let along = -ring; along <= ring; along++) {
      offsets.push([along, ring], [along, -ring], [ring, along], [-ring, along]);
    }
    for (const [across, down] of offsets.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))) {
      const box = { ...wanted, x: snap(wanted.x) + across * step, y: snap(wanted.y) + down * step };
      const isLastResort = ring > 100;
      if (isLastResort || !others.some((other) => overlap(box, other, [3 * GRID, GRID]))) return [box.x, box.y];
    }
  }
}

export function distanceToPath([x, y]: Position, path: readonly Position[]): number {
  let least = Infinity;
  for (let at = 1; at < path.length; at++) {
    const [[fromX, fromY], [toX, toY]] = [path[at - 1], path[at]];
    const [across, down] = [toX - fromX, toY - fromY];
    const along = Math.max(
      0,
      Math.min(1, ((x - fromX) * across + (y - fromY) * down) / (across ** 2 + down ** 2) || 0),
    );
    least = Math.min(least, Math.hypot(x - fromX - along * across, y - fromY - along * down));
  }
  return least;
}
