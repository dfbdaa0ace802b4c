import { FORMULA_LIMITS, FormulaError, FUNCTION_NAMES, parseFormula, type Formula } from '../../dsp/formula.ts';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import type { NumberParam } from '../../graph-runtime/declare/param.ts';
import { suggest } from '../../graph-runtime/errors.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';
import type { LagPeak, Semitones } from '../ports.ts';
import { mapNumbers, numericTypes, shapeOf, type Numeric, type NumericFormat } from './numbers.ts';
import { frequencyReader, pairingOf } from './places.ts';

type Reader = (data: Numeric, at: number, channel: number) => number;

/** These come first among the variables, in this order. */
const COMMON = ['a', 'b', 'x', 'y', 'time'];

/** The variables that say where a number lies, by name. */
function placesIn(format: NumericFormat): Map<string, Reader> {
  const places = new Map<string, Reader>();
  const hzAt = frequencyReader(format);
  if (format.type !== 'value') places.set('index', (_, at) => at);
  if (hzAt) {
    places.set('hz', hzAt);
    places.set('note', (data, at) => hzToMidi(hzAt(data, at)));
    places.set('lag', (data, at) => format.sampleRate / hzAt(data, at));
  }
  if (format.type === 'semitones') places.set('note', (_, midi) => midi);
  if (format.type === 'lag') places.set('lag', (_, lag) => lag);
  if (format.type === 'lag-peaks') places.set('lag', (data, at) => (data as LagPeak[])[at].lag);
  if (format.type === 'lag' || format.type === 'lag-peaks') places.set('channel', (_, __, channel) => channel);
  if (format.type === 'patterns') places.set('column', (_, at) => at % format.columns.length);
  if (format.type === 'vector') {
    const { columns, firstMidi } = format;
    const rowOf = (at: number): number => Math.floor(at / columns.length);
    places.set('row', (_, at) => rowOf(at)).set('column', (_, at) => at % columns.length);
    if (firstMidi !== null) places.set('note', (_, at) => firstMidi + rowOf(at));
    columns.forEach((title, column) => {
      const name = title.replace(/[^\p{L}\p{N}]+/gu, '_');
      if (places.has(name) || COMMON.includes(name)) return;
      places.set(name, (data, at) => (data as Float32Array)[rowOf(at) * columns.length + column]);
    });
  }
  return places;
}

function formulaFor(text: string, format: NumericFormat): Formula {
  return parseFormula(text, [...COMMON, ...placesIn(format).keys()], suggest);
}

const knob = (name: string): NumberParam =>
  param.number({
    description: `The value of ${name} in the formula: a number that a slider or \`tune\` can move.`,
    default: 1,
    min: -1e6,
    max: 1e6,
    tooLow: 'That depends on the formula.',
    tooHigh: 'That depends on the formula.',
  });

export default defineNode({
  type: 'expression',
  family: 'glue',
  purpose: 'Calculates a formula for every number of a frame, from one or two inputs and its Hz, note or lag.',
  details:
    'The names are `a`, `b`, `x`, `y`, `time` (s), `index` and `pi`; `hz`, `note` (MIDI) and `lag` (samples) where a ' +
    'number has a frequency; `channel` for lags; `column` for patterns; and for a vector `row`, `column` and each column’s name, with `_` ' +
    'for spaces, which reads the same row. The operators are `+ - * / % ^`, and `< <= > >= == != && || !`, which ' +
    `give 1 or 0. The functions are ${FUNCTION_NAMES.join(', ')}. A result that is no finite number becomes 0. ` +
    `The formula is parsed, never run as code, and has at most ${FORMULA_LIMITS.characters} characters and ` +
    `${FORMULA_LIMITS.nesting} levels.`,
  equation: 'out = f(a, b, hz, note, lag)',
  latex: String.raw`\text{out} = f(a, b, \text{hz}, \text{note}, \text{lag})`,
  inputs: {
    a: port(numericTypes, 'Magnitudes, lag values, samples, amplitudes, saliences, a table or a value.'),
    b: optionalPort(
      numericTypes,
      'A value, a frame like a, or one column for the rows of a. Any other is read at each number’s frequency; ' +
        'a list gives its strongest item of that semitone, or 0.',
    ),
  },
  outputs: { out: port(numericTypes, 'The result. Frequencies stay as they are.', { sameAs: 'a' }) },
  params: {
    formula: param.text({ description: 'Such as `a * sqrt(b) / (1 + hz / 2000)`.', default: 'a' }),
    x: knob('x'),
    y: knob('y'),
  },
  formats({ params, formats: { a, b }, reject }) {
    let uses: Formula['uses'];
    try {
      ({ uses } = formulaFor(params.formula, a));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      return reject('formula', `has a fault at column ${error.column}: ${error.message}`);
    }
    if (uses.has('b') && !b) reject('b', 'is not wired, but the formula uses it.');
    if (b && !pairingOf(a, b))
      reject('b', `is ${shapeOf(b)}, which cannot be read beside "a", which is ${shapeOf(a)}.`);
    return {};
  },
  perFrame({ params, formats }) {
    const { evaluate, uses } = formulaFor(params.formula, formats.a);
    const places = [...placesIn(formats.a)].map(([name, read], at) => ({ name, read, slot: COMMON.length + at }));
    const used = places.filter(({ name }) => uses.has(name));
    const pair = formats.b && pairingOf(formats.a, formats.b);
    const values = new Float64Array(COMMON.length + places.length);
    values.set([0, 0, params.x, params.y]);
    return ({ a, b }, { time }) => {
      const partner = b === undefined ? undefined : pair?.(a, b);
      values[4] = time;
      const out = mapNumbers<Numeric>(a, (number, at, channel) => {
        values[0] = number;
        if (partner) values[1] = partner(at, channel);
        for (const { read, slot } of used) values[slot] = read(a, at, channel);
        const result = evaluate(values);
        return Number.isFinite(Math.fround(result)) ? result : 0;
      });
      if (formats.a.type !== 'semitones' || formats.b?.type !== 'semitones') return { out };
      const { salience, hz } = out as Semitones;
      return { out: { salience, hz: hz.map((measured, midi) => measured || (b as Semitones).hz[midi]) } };
    };
  },
});
