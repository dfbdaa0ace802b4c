// A parameter that a search varies, and the values that it may take.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import { faultOf, type Param, type ParamValue, parseParamValue } from '../../../graph-runtime/declare/param.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { quote } from '../../../graph-runtime/errors.ts';
import { findSetting } from '../../../graph-runtime/plan/settings.ts';
import { UsageError } from '../../usage-error.ts';

/** Values by the names that `--set` takes. */
export type Settings = Readonly<Record<string, ParamValue>>;

interface Named {
  readonly name: string;
  /** The value in the patch, which may lie outside those to try. */
  readonly present: ParamValue;
  readonly unit?: string;
}

export interface Range extends Named {
  readonly low: number;
  readonly high: number;
  readonly integer: boolean;
  readonly logarithmic: boolean;
  /** Where a search starts if the present value lies outside. Without it, that is the nearer end. */
  readonly start?: number;
}

/** Ranges that were measured, by name. They stand in for the declared ones. */
export type MeasuredRanges = ReadonlyMap<string, Pick<Range, 'low' | 'high' | 'start'>>;

export interface List extends Named {
  readonly values: readonly ParamValue[];
}

export type Dimension = Range | List;

/** Finer values would only fit the noise, and be harder to read. */
const DIGITS = 3;

export const isList = (dimension: Dimension): dimension is List => 'values' in dimension;

/** Values that the patch already has are left as they are written. */
export function applySettings(patch: Patch, nodeSet: NodeSet, settings: Settings): Patch {
  return Object.entries(settings).reduce((edited, [name, value]) => {
    const setting = findSetting(edited, nodeSet, name);
    return setting.value === value ? edited : setting.set(value);
  }, patch);
}

/** Where a value lies in its range, from 0 to 1. */
export function positionOf({ low, high, logarithmic }: Range, value: number): number {
  return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The nearest value that the range allows. */
export function nearest({ low, high, integer }: Range, value: number): number {
  // A narrow range, such as 440..442, needs more digits.
  const extra = Math.max(0, Math.ceil(Math.log10(Math.abs(value) / (high - low))));
  const rounded = integer ? Math.round(value) : Number(value.toPrecision(Math.min(15, DIGITS + extra)));
  return Math.min(high, Math.max(low, rounded));
}

export function valueAt(range: Range, position: number): number {
  const { low, high, logarithmic } = range;
  if (position <= 0 || position >= 1) return position <= 0 ? low : high;
  return nearest(range, logarithmic ? low * (high / low) ** position : low + position * (high - low));
}

/** A setting that changes this parameter alone. */
export function probeOf(dimension: Dimension): Settings {
  const values = isList(dimension) ? dimension.values : [dimension.low, dimension.high];
  return { [dimension.name]: values.find((value) => value !== dimension.present) ?? dimension.present };
}

function declaredValues(spec: Param): ParamValue[] | undefined {
  if (spec.kind === 'toggle') return [false, true];
  return spec.kind === 'choice' ? Object.keys(spec.choices) : undefined;
}

/** Reads `name`, `name=LOW..HIGH` or `name=A,B,C`. */
function parseDimension(text: string, patch: Patch, nodeSet: NodeSet, measured?: MeasuredRanges): Dimension {
  const [, typedName, given] = /^([^=]*)(?:=([^]*))?$/.exec(text) as unknown as [string, string, string | undefined];
  const name = typedName.trim();
  const { spec, value: present } = findSetting(patch, nodeSet, name);
  const named = { name, present, unit: spec.kind === 'number' ? spec.unit : undefined };
  const refuse = (fault: string): never => {
    throw new UsageError(`Cannot vary ${quote(name)}: ${fault}`);
  };
  const read = (typed: string): ParamValue => {
    const value = parseParamValue(spec, typed.trim());
    const fault = faultOf(spec, value);
    const forms = typeof value === 'string' && spec.kind === 'number' ? ' Write LOW..HIGH, or values with commas.' : '';
    return fault ? refuse(`it ${fault}${forms}`) : value;
  };

  const range = given === undefined ? measured?.get(name) : undefined;
  if (range && spec.kind === 'number') return { ...named, ...range, integer: spec.integer === true, logarithmic: true };
  const ends = given?.split('..');
  if (spec.kind === 'number' && (!ends || ends.length === 2)) {
    const [low, high] = ends ? (ends.map(read) as number[]) : [spec.min, spec.max];
    if (low >= high) refuse(`the range must rise, but goes from ${low} to ${high}.`);
    return {
      ...named,
      low,
      high,
      integer: spec.integer === true,
      logarithmic: (spec.logarithmic === true || spec.scalesWith !== undefined) && low > 0,
    };
  }
  const values =
    given?.split(',').map(read) ?? declaredValues(spec) ?? refuse(`it is text, so list the values to try.`);
  const distinct = [...new Set(values)];
  if (distinct.length === 1 && distinct[0] === present) refuse(`${quote(present)} is the value that it already has.`);
  return { ...named, values: spec.kind === 'number' ? distinct.sort((a, b) => Number(a) - Number(b)) : distinct };
}

export function parseDimensions(
  texts: readonly string[],
  patch: Patch,
  nodeSet: NodeSet,
  measured?: MeasuredRanges,
): Dimension[] {
  const dimensions = texts.map((text) => parseDimension(text, patch, nodeSet, measured));
  for (const [at, dimension] of dimensions.entries()) {
    const changed = applySettings(patch, nodeSet, probeOf(dimension));
    const twin = dimensions.find(
      ({ name, present }, other) => other !== at && findSetting(changed, nodeSet, name).value !== present,
    );
    if (twin)
      throw new UsageError(
        `Cannot vary both ${quote(dimension.name)} and ${quote(twin.name)}: they set the same parameter.`,
      );
  }
  return dimensions;
}
