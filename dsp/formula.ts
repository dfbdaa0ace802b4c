// Reads a formula into nested functions. Its text never reaches the JavaScript engine, so any formula is safe to run.

export const FORMULA_LIMITS = { characters: 1000, nesting: 32 } as const;

/** `values` holds the variables, in the order of their names. */
export type Term = (values: Float64Array) => number;

export interface Formula {
  readonly evaluate: Term;
  /** The names of the variables that it reads. */
  readonly uses: ReadonlySet<string>;
}

export class FormulaError extends Error {
  override name = 'FormulaError';
  /** Counted from 1. */
  readonly column: number;

  constructor(fault: string, column: number) {
    super(fault);
    this.column = column;
  }
}

type Make = (...terms: Term[]) => Term;

const applying =
  (calculate: (x: number) => number): Make =>
  (x) =>
  (values) =>
    calculate(x(values));

const raise: Make = (x, y) => (values) => x(values) ** y(values);

/** By name: how many arguments, and the term that they make. */
const FUNCTIONS = new Map<string, readonly [number, Make]>([
  ...(
    ['abs', 'sqrt', 'exp', 'log', 'log2', 'log10', 'sin', 'cos', 'tanh', 'floor', 'ceil', 'round', 'sign'] as const
  ).map((name) => [name, [1, applying(Math[name].bind(Math))]] as const),
  ['pow', [2, raise]],
  ['min', [2, (x, y) => (values) => Math.min(x(values), y(values))]],
  ['max', [2, (x, y) => (values) => Math.max(x(values), y(values))]],
  ['clamp', [3, (x, low, high) => (values) => Math.min(high(values), Math.max(low(values), x(values)))]],
  ['if', [3, (test, yes, no) => (values) => (test(values) ? yes(values) : no(values))]],
]);

export const FUNCTION_NAMES: readonly string[] = [...FUNCTIONS.keys()];

/** By sign: how tightly it binds, and the term that it makes. All but `^` group from the left. */
const OPERATORS = new Map<string, readonly [number, Make]>([
  ['||', [1, (x, y) => (values) => (x(values) || y(values) ? 1 : 0)]],
  ['&&', [2, (x, y) => (values) => (x(values) && y(values) ? 1 : 0)]],
  ['==', [3, (x, y) => (values) => Number(x(values) === y(values))]],
  ['!=', [3, (x, y) => (values) => Number(x(values) !== y(values))]],
  ['<', [4, (x, y) => (values) => Number(x(values) < y(values))]],
  ['<=', [4, (x, y) => (values) => Number(x(values) <= y(values))]],
  ['>', [4, (x, y) => (values) => Number(x(values) > y(values))]],
  ['>=', [4, (x, y) => (values) => Number(x(values) >= y(values))]],
  ['+', [5, (x, y) => (values) => x(values) + y(values)]],
  ['-', [5, (x, y) => (values) => x(values) - y(values)]],
  ['*', [6, (x, y) => (values) => x(values) * y(values)]],
  ['/', [6, (x, y) => (values) => x(values) / y(values)]],
  ['%', [6, (x, y) => (values) => x(values) % y(values)]],
  ['^', [8, raise]],
  ['**', [8, raise]],
]);

/** Between `*` and `^`, so that −a^2 is −(a²). */
const PREFIX_BINDING = 7;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\*\*|[<>=!]=|&&|\|\||\S/giu;

/** Throws a `FormulaError` at the first fault. `hint` ends the message about a name that is unknown. */
export function parseFormula(
  text: string,
  variables: readonly string[],
  hint: (name: string, known: readonly string[]) => string = () => '',
): Formula {
  const { characters, nesting } = FORMULA_LIMITS;
  if (text.length > characters) throw new FormulaError(`it is longer than ${characters} characters.`, characters + 1);
  const tokens = [...text.matchAll(TOKEN)].map((match) => ({ text: match[0], column: match.index + 1 }));
  tokens.push({ text: '', column: text.length + 1 });
  const uses = new Set<string>();
  let at = 0;

  const unexpected = (expected: string): FormulaError => {
    const found = tokens[at].text === '' ? 'the formula ends' : `found ${JSON.stringify(tokens[at].text)}`;
    return new FormulaError(`expected ${expected}, but ${found}.`, tokens[at].column);
  };
  const take = (sign: string): boolean => tokens[at].text === sign && ++at > 0;

  const call = (name: string, column: number, depth: number): Term => {
    const known = FUNCTIONS.get(name);
    if (!known) throw new FormulaError(`there is no function "${name}".${hint(name, FUNCTION_NAMES)}`, column);
    const terms = [expression(0, depth)];
    while (take(',')) terms.push(expression(0, depth));
    if (!take(')')) throw unexpected('")"');
    const [count, make] = known;
    if (terms.length === count) return make(...terms);
    throw new FormulaError(`${name} takes ${count} argument${count > 1 ? 's' : ''}, but has ${terms.length}.`, column);
  };

  const named = (name: string, column: number): Term => {
    const place = variables.indexOf(name);
    if (place >= 0) {
      uses.add(name);
      return (values) => values[place];
    }
    if (name === 'pi') return () => Math.PI;
    if (FUNCTIONS.has(name)) throw unexpected(`"(" after ${name}`);
    throw new FormulaError(`"${name}" has no value here.${hint(name, variables)}`, column);
  };

  const operand = (depth: number): Term => {
    const { text: token, column } = tokens[at];
    if (depth > nesting) throw new FormulaError(`it is nested more than ${nesting} deep.`, column);
    if (take('(')) {
      const inner = expression(0, depth + 1);
      if (!take(')')) throw unexpected('")"');
      return inner;
    }
    if (take('+')) return expression(PREFIX_BINDING, depth + 1);
    if (take('-')) return applying((x) => -x)(expression(PREFIX_BINDING, depth + 1));
    if (take('!')) return applying((x) => (x ? 0 : 1))(expression(PREFIX_BINDING, depth + 1));
    if (!/^(\.?\d|[\p{L}_])/u.test(token)) throw unexpected('a number, a name or "("');
    at++;
    const number = /^[.\d]/.test(token) ? Number(token) : undefined;
    if (number !== undefined) return () => number;
    return take('(') ? call(token, column, depth + 1) : named(token, column);
  };

  const expression = (leastBinding: number, depth: number): Term => {
    let left = operand(depth);
    for (let operator; (operator = OPERATORS.get(tokens[at].text)) && operator[0] > leastBinding;) {
      const [binding, make] = operator;
      at++;
      left = make(left, make === raise ? expression(binding - 1, depth + 1) : expression(binding, depth));
    }
    return left;
  };

  const evaluate = expression(0, 0);
  if (tokens[at].text !== '') throw unexpected('an operator');
  return { evaluate, uses };
}
