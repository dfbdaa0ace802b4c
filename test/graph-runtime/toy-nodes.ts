// Small nodes on numbers, so that the runtime is tested against arithmetic and not against audio.
import { map } from 'rxjs';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { createNodeSet } from '../../graph-runtime/declare/node-set.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';

const number = { name: 'number', description: '', timing: 'frames', fields: [] };
const list = { name: 'list', description: '', timing: 'frames', fields: [], list: true };
const [one, many] = [port(number, ''), port(list, '')];
const whole = (value, min = 0, more = {}) =>
  param.integer({ default: value, min, max: 1000, description: '', ...more });
const toy = (type, rest) =>
  defineNode({ type, family: 'toy', purpose: '', inputs: {}, outputs: { out: one }, params: {}, ...rest });

export const toyNodes = createNodeSet([
  toy('count', {
    params: { length: whole(5), hop: whole(1, 1) },
    formats: ({ params }) => ({ out: { sampleRate: 10, hop: params.hop } }),
    source: ({ params, bindings }) => ({
      *out() {
        try {
          for (let index = 0; index < params.length; index++) {
            bindings.log?.push(`read ${index}`);
            yield { index, data: index };
          }
        } finally {
          bindings.log?.push('closed');
        }
      },
    }),
  }),
  toy('scale', {
    inputs: { in: one },
    params: { by: whole(2) },
    perFrame:
      ({ params }) =>
      (x) => ({ out: x.in * params.by }),
  }),
  toy('clamp', {
    inputs: { in: one },
    params: { low: whole(0), high: whole(3, 0, { atLeast: 'low' }) },
    perFrame:
      ({ params }) =>
      (x) => ({ out: Math.min(params.high, Math.max(params.low, x.in)) }),
  }),
  toy('add', {
    inputs: { a: one, b: optionalPort(number, '') },
    perFrame:
      () =>
      ({ a, b = 0 }) => ({ out: a + b }),
  }),
  toy('peek', {
    inputs: { in: one },
    params: { offset: whole(2, -1000) },
    neighbours: ({ params }) => ({ before: Math.max(0, -params.offset), after: Math.max(0, params.offset) }),
    perFrame:
      ({ params }) =>
      (_, frame) => ({ out: frame.neighbour(params.offset)?.in ?? -1 }),
  }),
  toy('running-sum', {
    inputs: { in: one },
    perFrame() {
      let sum = 0;
      return (x) => ({ out: (sum += x.in) });
    },
  }),
  toy('total', {
    inputs: { in: one },
    summarise() {
      let sum = 0;
      return { add: (x) => (sum += x.in), result: () => ({ out: sum }) };
    },
  }),
  toy('negate', {
    inputs: { in: one },
    stream: (_, x) => ({ out: x.in.pipe(map(({ index, data }) => ({ index, data: 0 - data }))) }),
  }),
  toy('top-bit', {
    inputs: { in: one },
    outputs: { bit: many, rest: one },
    perFrame: () => (x) =>
      x.in < 1
        ? { bit: [], rest: 0 }
        : { bit: [2 ** Math.floor(Math.log2(x.in))], rest: x.in - 2 ** Math.floor(Math.log2(x.in)) },
  }),
  toy('fail', {
    inputs: { in: one },
    perFrame: () => (x) => {
      if (x.in === 2) throw new Error('two is too many');
      return { out: x.in };
    },
  }),
  toy('forget', { inputs: { in: one }, perFrame: () => () => ({}) }),
]);

export const toyPlan = (patch, environment?) => planPatch(patch, toyNodes, environment);
