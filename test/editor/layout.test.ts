import fc from 'fast-check';
import { expect, test } from 'vitest';
import { autoLayout } from '../../editor/canvas/auto-layout.ts';
import { overlap } from '../../editor/canvas/geometry.ts';
import { routeWires } from '../../editor/canvas/route-wires.ts';
import { sliderScale } from '../../editor/panels/slider-scale.ts';
import { faultOf } from '../../graph-runtime/declare/param.ts';
import { nodeSetWith } from '../../library/node-set.ts';

const size = fc.record({ width: fc.constantFrom(96, 128, 200), height: fc.constantFrom(54, 70, 118) });

test('in any graph, with cycles or not, no nodes overlap and no wire runs through one', () => {
  const graph = fc.tuple(
    fc.array(size, { minLength: 1, maxLength: 25 }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 30 }),
  );
  const property = fc.property(graph, ([shapes, pairs]) => {
    const ends = pairs.map((pair) => pair.map((end) => end % shapes.length));
    const sizes = new Map(shapes.map((shape, at) => [`n${at}`, shape]));
    const wires = ends.map(([from, to]) => ({ from: `n${from}`, to: `n${to}`, stream: `n${from}`, row: 0 }));
    const positions = autoLayout({ sizes, wires }, { width: 1000, height: 430 });
    const boxes = [...sizes].map(([id, shape]) => ({ ...shape, x: positions.get(id)![0], y: positions.get(id)![1] }));
    for (const box of boxes) expect(boxes.filter((other) => overlap(box, other))).toEqual([box]);

    const requests = ends.map(([from, to]) => ({
      from: [boxes[from].x + boxes[from].width, boxes[from].y + 32] as const,
      to: [boxes[to].x, boxes[to].y + 32] as const,
      stream: from,
    }));
    for (const [at, path] of routeWires(boxes, requests).entries()) {
      expect([path[0], path.at(-1)]).toEqual([requests[at].from, requests[at].to]);
      for (const [index, [x, y]] of path.slice(1).entries()) {
        const [fromX, fromY] = path[index];
        const stretch = {
          x: Math.min(x, fromX),
          y: Math.min(y, fromY),
          width: Math.abs(x - fromX),
          height: Math.abs(y - fromY),
        };
        expect(boxes.filter((box) => overlap(box, stretch))).toEqual([]);
      }
    }
  });
  fc.assert(property, { numRuns: 40 });
});

test('branches that are listed in a tangle each get a straight lane, in the order of the ports that they feed', () => {
  const chains = ['a', 'b', 'c'].map((branch) => ['split', `${branch}1`, `${branch}2`, 'join']);
  const ids = ['join', 'c1', 'a2', 'b1', 'split', 'c2', 'a1', 'b2'];
  const wires = chains.flatMap((chain, row) =>
    chain.slice(1).map((to, at) => ({ from: chain[at], to, stream: chain[at], row: to === 'join' ? row : 0 })),
  );
  const sizes = new Map(ids.map((id) => [id, { width: 96, height: id === 'join' ? 86 : 54 }]));
  const positions = autoLayout({ sizes, wires }, { width: 1000, height: 430 });
  const [first, second] = [1, 2].map((step) => chains.map((chain) => positions.get(chain[step])![1]));
  expect(first).toEqual(second);
  expect(first).toEqual(first.toSorted((a, b) => a - b));
});

test('every parameter’s slider reaches both ends, rises, and gives only valid values', () => {
  const specs = [...nodeSetWith().nodes.values()].flatMap(({ params }) => Object.values(params));
  for (const spec of specs.filter((candidate) => candidate.kind === 'number')) {
    const scale = sliderScale(spec, spec.default);
    const values = Array.from({ length: 51 }, (_, step) => scale.valueAt(step / 50));
    expect([values[0], values[50]]).toEqual([spec.min, spec.max]);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    expect(values.map((value) => faultOf(spec, value)).filter(Boolean)).toEqual([]);
    expect(scale.step(spec.min, 1), spec.description).toBeGreaterThan(spec.min);
    expect(scale.step(spec.max, -1), spec.description).toBeLessThan(spec.max);
  }
});
