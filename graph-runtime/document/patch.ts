import type { ParamValue } from '../declare/param.ts';

export const FORMAT_VERSION = 1;

export interface PatchNode {
  readonly type: string;
  /** For a `subpatch` or a `loop`: its name in the patch's `subpatches`. */
  readonly body?: string;
  /** Parameters that are left out have their declared default. */
  readonly params?: Readonly<Record<string, ParamValue>>;
  /** Each output passes on the first input of its type. */
  readonly bypass?: boolean;
  /** A remark for readers, such as the section of the paper. */
  readonly note?: string;
}

/** Both ends are written `node.port`. An input takes one wire; an output feeds any number. */
export interface Wire {
  readonly from: string;
  readonly to: string;
}

export type Position = readonly [x: number, y: number];

/** A titled frame that the editor draws around some nodes, such as those of one section of a paper. */
export interface Group {
  readonly title: string;
  readonly nodes: readonly string[];
}

/** The top level of a patch, or the body of a subpatch or loop. */
export interface Graph {
  readonly title?: string;
  readonly description?: string;
  /** Exposed parameters: each name sets one or more `node.param` inside. */
  readonly controls?: Readonly<Record<string, readonly string[]>>;
  readonly nodes: Readonly<Record<string, PatchNode>>;
  readonly wires: readonly Wire[];
  readonly layout?: Readonly<Record<string, Position>>;
  readonly groups?: readonly Group[];
}

/** A patch document. It is immutable: edits give a new one. */
export interface Patch extends Graph {
  readonly $schema?: string;
  readonly format: 'pitchpatch';
  readonly version: typeof FORMAT_VERSION;
  readonly subpatches?: Readonly<Record<string, Graph>>;
}

export function emptyPatch(title?: string): Patch {
  return { format: 'pitchpatch', version: FORMAT_VERSION, ...(title ? { title } : {}), nodes: {}, wires: [] };
}

/** Splits `node.port` or `node.param`. The node may be a path, `outer/inner`. */
export function splitAddress(address: string): [node: string, member: string] {
  const dot = address.lastIndexOf('.');
  return dot < 0 ? [address, ''] : [address.slice(0, dot), address.slice(dot + 1)];
}

/** Looks up a name that a user chose, so that `toString` does not find Object's method. */
export function own<Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return record !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
}
