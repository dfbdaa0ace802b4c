/**
 * How a stream is clocked.
 * - `samples`: chunks of any length; a packet's index is that of its first sample.
 * - `frames`: one packet for each frame; frame `index` is centred on sample `index * hop`.
 * - `events`: packets whenever there is something to say, counted from 0.
 * - `value`: one packet for a whole recording, or a running estimate when live. Readers see the latest.
 */
export type Timing = 'samples' | 'frames' | 'events' | 'value';

/** What every stream format has. */
export interface Clock {
  readonly timing: Timing;
  /** Hz. */
  readonly sampleRate: number;
  /** Samples from one index to the next. */
  readonly hop: number;
}

/** One item on a wire. Nobody changes `data` once it is sent. */
export interface Packet<Data = unknown> {
  readonly index: number;
  readonly data: Data;
}

export interface PortType<Name extends string = string, Data = unknown, Fields extends object = object> {
  readonly name: Name;
  readonly description: string;
  readonly timing: Timing;
  /** What its format holds beyond the clock. An output inherits these from the node's inputs unless the node sets them. */
  readonly fields: readonly string[];
  /** Its data is an array of items, so a loop can collect it. */
  readonly list?: boolean;
  /** For the compiler only; never set. */
  readonly carries?: { readonly data: Data; readonly fields: Fields };
}

export type DataOf<Type extends PortType> = NonNullable<Type['carries']>['data'];

/** A stream's format, known before any audio runs. `type` tells the members of a union apart. */
export type FormatOf<Type extends PortType> = Type extends PortType
  ? Clock & { readonly type: Type['name'] } & NonNullable<Type['carries']>['fields']
  : never;

export type Format = Clock & { readonly type: string; readonly [field: string]: unknown };

export interface Port<Type extends PortType = PortType, Optional extends boolean = boolean> {
  readonly types: readonly Type[];
  readonly description: string;
  readonly optional: Optional;
  /** This port has the type of whatever is wired to the named input. */
  readonly sameAs?: string;
}

export type Ports = Readonly<Record<string, Port>>;

/** A port of one type, or an input that takes any of several. */
export function port<Type extends PortType>(
  types: Type | readonly Type[],
  description: string,
  options: { sameAs?: string } = {},
): Port<Type, false> {
  return { types: 'name' in types ? [types] : types, description, optional: false, ...options };
}

/** An input that may stay unwired. Its data and format are then `undefined`. */
export function optionalPort<Type extends PortType>(
  types: Type | readonly Type[],
  description: string,
  options: { sameAs?: string } = {},
): Port<Type, true> {
  return { ...port(types, description, options), optional: true };
}

/** Seconds from the start of the input to a frame's centre, or to a chunk's first sample. */
export function timeOf(index: number, clock: Clock): number {
  return (index * clock.hop) / clock.sampleRate;
}

/** The whole number of frames that is nearest to a duration. */
export function framesIn(seconds: number, clock: Clock): number {
  return Math.round((seconds * clock.sampleRate) / clock.hop);
}
