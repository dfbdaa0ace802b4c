import { quote, suggest } from '../errors.ts';

export type ParamValue = number | string | boolean;

/** Another way to type a number, such as `C3` for the MIDI note 48. A patch file holds the number. */
export interface NumberNames {
  /** Such as "a note name such as C3". */
  readonly hint: string;
  readonly parse: (text: string) => number | undefined;
  readonly nameOf: (value: number) => string;
}

export interface NumberParam {
  readonly kind: 'number';
  readonly description: string;
  readonly default: number;
  readonly min: number;
  readonly max: number;
  /** Such as `Hz`, `s` or `samples`. A plain ratio has none. */
  readonly unit?: string;
  /** What goes wrong when it is set too low. */
  readonly tooLow: string;
  /** What goes wrong when it is set too high. */
  readonly tooHigh: string;
  readonly integer?: boolean;
  readonly names?: NumberNames;
  /** Sliders and searches should move in ratios, not in steps. */
  readonly logarithmic?: boolean;
  /** The name of another parameter of the node, which this one may not be below. */
  readonly atLeast?: string;
  /**
   * The name of the input in whose units this is a threshold. If another stage feeds that input, the value has to
   * follow its scale: `calibrate` fits it, `tune` searches it in ratios, and a run that loses its result names it.
   */
  readonly scalesWith?: string;
  /** With `scalesWith`: it states that input's usual size and drops nothing, so it is measured and not searched. */
  readonly typical?: boolean;
}

export interface ChoiceParam<Choice extends string = string> {
  readonly kind: 'choice';
  readonly description: string;
  readonly default: Choice;
  /** What each choice does. */
  readonly choices: Readonly<Record<Choice, string>>;
}

export interface ToggleParam {
  readonly kind: 'toggle';
  readonly description: string;
  readonly default: boolean;
}

export interface TextParam {
  readonly kind: 'text';
  readonly description: string;
  readonly default: string;
}

export type Param = NumberParam | ChoiceParam | ToggleParam | TextParam;
export type Params = Readonly<Record<string, Param>>;

export type ValuesOf<Declared extends Params> = { readonly [Name in keyof Declared]: Declared[Name]['default'] };

/** Declares a node's parameters. */
export const param = {
  number: (spec: Omit<NumberParam, 'kind' | 'integer'>): NumberParam => ({ kind: 'number', ...spec }),
  integer: (spec: Omit<NumberParam, 'kind' | 'integer'>): NumberParam => ({ kind: 'number', integer: true, ...spec }),
  toggle: (spec: Omit<ToggleParam, 'kind'>): ToggleParam => ({ kind: 'toggle', ...spec }),
  text: (spec: Omit<TextParam, 'kind'>): TextParam => ({ kind: 'text', ...spec }),
  choice: <Choice extends string>(spec: {
    description: string;
    choices: Record<Choice, string>;
    default: NoInfer<Choice>;
  }): ChoiceParam<Choice> => ({ kind: 'choice', ...spec }),
};

/** What a parameter takes, in words. */
export function describeRange(spec: Param): string {
  switch (spec.kind) {
    case 'number':
      return `a ${spec.integer ? 'whole ' : ''}number from ${spec.min} to ${spec.max}${spec.unit ? ` ${spec.unit}` : ''}`;
    case 'choice':
      return `one of ${Object.keys(spec.choices).join(', ')}`;
    case 'toggle':
      return 'true or false';
    case 'text':
      return 'text';
  }
}

function fits(spec: Param, value: unknown): boolean {
  if (typeof value !== typeof spec.default) return false;
  if (spec.kind === 'choice') return Object.hasOwn(spec.choices, value as string);
  if (spec.kind !== 'number') return true;
  const number = value as number;
  return number >= spec.min && number <= spec.max && (!spec.integer || Number.isInteger(number));
}

/** Why a value does not suit a parameter, as the end of a sentence, or `undefined` if it does. */
export function faultOf(spec: Param, value: unknown): string | undefined {
  if (fits(spec, value)) return undefined;
  if (spec.kind === 'number' && spec.names && typeof value === 'string') {
    const named = spec.names.parse(value);
    if (named !== undefined) return `must be a number in a patch file. Write ${named} for ${quote(value)}.`;
    return `must be ${describeRange(spec)}, or ${spec.names.hint}, but is ${quote(value)}.`;
  }
  const hint = spec.kind === 'choice' && typeof value === 'string' ? suggest(value, Object.keys(spec.choices)) : '';
  return `must be ${describeRange(spec)}, but is ${quote(value)}.${hint.includes('?') ? hint : ''}`;
}

/** Reads typed text as the parameter's kind. Text that does not fit stays text, for `faultOf` to report. */
export function parseParamValue(spec: Param, text: string): ParamValue {
  if (spec.kind === 'number' && text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  if (spec.kind === 'number') return spec.names?.parse(text.trim()) ?? text;
  if (spec.kind === 'toggle' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return text;
}
