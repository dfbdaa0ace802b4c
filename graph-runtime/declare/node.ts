import type { Observable } from 'rxjs';
import { InputError } from '../errors.ts';
import { faultOf, type Params, type ValuesOf } from './param.ts';
import type { DataOf, FormatOf, Packet, Port, Ports } from './port.ts';

type Data<P extends Port> = DataOf<P['types'][number]>;
type IfWired<P extends Port, Value> = P['optional'] extends false ? Value : Value | undefined;

export type PortData<Declared extends Ports> = {
  readonly [Name in keyof Declared]: IfWired<Declared[Name], Data<Declared[Name]>>;
};
export type PortFormats<Declared extends Ports> = {
  readonly [Name in keyof Declared]: IfWired<Declared[Name], FormatOf<Declared[Name]['types'][number]>>;
};
export type PortStreams<Declared extends Ports> = {
  readonly [Name in keyof Declared]: IfWired<Declared[Name], Observable<Packet<Data<Declared[Name]>>>>;
};

/** Sends data from an output. Without an index, a packet follows the one before it, or starts at 0. */
export type Emitters<Declared extends Ports> = {
  readonly [Name in keyof Declared]: (data: Data<Declared[Name]>, index?: number) => void;
};

/** Opens a stream from its start. The runtime calls it once for each pass over the input. */
export type Feed<Item = unknown> = () => AsyncIterable<Packet<Item>> | Iterable<Packet<Item>>;

/** What the host binds for source nodes to read, by name. A patch itself names no file or device. */
export type Bindings = Readonly<Record<string, unknown>>;

/** What a node knows while the patch is being checked. */
export interface PlanContext<Inputs extends Ports = Ports, Declared extends Params = Params> {
  readonly params: ValuesOf<Declared>;
  /** The formats of the streams at its inputs. */
  readonly formats: PortFormats<Inputs>;
  readonly bindings: Bindings;
  /** The input has no known end, so whole-recording values are running estimates. */
  readonly live: boolean;
  /** Refuses the patch. `fault` ends a sentence that starts with the parameter's or input's name: "must be even." */
  readonly reject: (paramOrInput: string, fault: string) => never;
}

export interface RunContext<
  Inputs extends Ports = Ports,
  Outputs extends Ports = Ports,
  Declared extends Params = Params,
> extends PlanContext<Inputs, Declared> {
  readonly outputFormats: PortFormats<Outputs>;
}

export interface FramePosition {
  readonly index: number;
  /** Seconds, at the frame's centre. */
  readonly time: number;
}

export interface Frame<Inputs extends Ports = Ports> extends FramePosition {
  /** The inputs `offset` frames later, within the declared `neighbours`. `undefined` beyond the recording's ends. */
  readonly neighbour: (offset: number) => PortData<Inputs> | undefined;
}

export interface Stepper<Inputs extends Ports = Ports> {
  next(inputs: PortData<Inputs>, position: FramePosition): void;
  /** Live only, after each block: the seconds of input so far. Events have no clock, so a held event needs this. */
  tick?(seconds: number): void;
  /** The input has ended: send whatever is still held back. */
  end?(): void;
  /** Frees what the garbage collector cannot. Also called when a run is cancelled. */
  dispose?(): void;
}

export interface Summary<Inputs extends Ports = Ports, Outputs extends Ports = Ports> {
  add(inputs: PortData<Inputs>, position: FramePosition): void;
  /** The result for what was added so far, which may be nothing. */
  result(): PortData<Outputs>;
}

/**
 * All that there is to know about a node type. It has one of five bodies: `perFrame`, `stepwise`, `summarise`,
 * `stream` or `source`. A body is called once for each run, to set up; a node with no outputs needs none.
 */
export interface NodeDefinition<
  Type extends string = string,
  Inputs extends Ports = Ports,
  Outputs extends Ports = Ports,
  Declared extends Params = Params,
> {
  readonly type: Type;
  /** Its group in the palette and the reference. */
  readonly family: string;
  /** One sentence. */
  readonly purpose: string;
  /** What else a user should know, in a short paragraph. */
  readonly details?: string;
  /** The paper, with its section or equation number. */
  readonly paper?: string;
  /** The equation, as plain Unicode text. */
  readonly equation?: string;
  /** The same in LaTeX, which the editor sets as mathematics, with `\\` between lines. */
  readonly latex?: string;
  /** A patch may hold only one, because the host binds it. */
  readonly unique?: boolean;
  /** Its inputs may differ in hop, because its `stream` body aligns them. */
  readonly mixesHops?: boolean;
  /** `perFrame` gets this input one or more frames late, and `undefined` until then. So a cycle may close through it. */
  readonly delayed?: { readonly input: string; frames(context: PlanContext<Inputs, Declared>): number };
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly params: Declared;

  /** Checks the inputs' formats, and gives those fields of the outputs' formats that are not inherited. */
  formats?(context: PlanContext<Inputs, Declared>): {
    readonly [Name in keyof Outputs]?: Partial<FormatOf<Outputs[Name]['types'][number]>>;
  };
  /** How many frames around the current one `perFrame` reads. `after` counts as look-ahead. */
  neighbours?(context: PlanContext<Inputs, Declared>): { readonly before: number; readonly after: number };
  /** Seconds of input that the node needs beyond the time of what it sends. */
  lookAhead?(context: PlanContext<Inputs, Declared>): number;
  /** Loads what the body needs, such as WebAssembly. */
  prepare?(context: PlanContext<Inputs, Declared>): Promise<void>;

  /** One result for each frame, or for each chunk of samples. The only body that may stand in a loop or a cycle. */
  perFrame?(
    context: RunContext<Inputs, Outputs, Declared>,
  ): (inputs: PortData<Inputs>, frame: Frame<Inputs>) => PortData<Outputs>;
  /** Takes joined inputs like `perFrame`, but sends what it likes when it likes. */
  stepwise?(context: RunContext<Inputs, Outputs, Declared>, emit: Emitters<Outputs>): Stepper<Inputs>;
  /** A value of the whole recording. For a file the runtime finds it in an earlier pass; live it is a running estimate. */
  summarise?(context: RunContext<Inputs, Outputs, Declared>): Summary<Inputs, Outputs>;
  /** The general form: rxjs streams in, rxjs streams out. */
  stream?(context: RunContext<Inputs, Outputs, Declared>, inputs: PortStreams<Inputs>): PortStreams<Outputs>;
  /** A node with no inputs, whose outputs the runtime pulls. */
  source?(context: RunContext<Inputs, Outputs, Declared>): {
    readonly [Name in keyof Outputs]: Feed<Data<Outputs[Name]>>;
  };
}

const BODIES = ['perFrame', 'stepwise', 'summarise', 'stream', 'source'] as const;
const NAME = /^[A-Za-z][\w-]*$/;

/** Declarations may come from plain JavaScript, where the compiler has checked nothing. */
function faultOfDeclaration(definition: NodeDefinition): string | undefined {
  for (const key of ['type', 'family', 'purpose'] as const) {
    if (typeof definition[key] !== 'string') return `it needs "${key}", as text`;
  }
  for (const key of ['inputs', 'outputs', 'params'] as const) {
    if (typeof definition[key] !== 'object') return `it needs "${key}", even if that is only {}`;
  }
  const { type, inputs, outputs, params } = definition;
  const badName = [type, ...Object.keys({ ...inputs, ...outputs, ...params })].find((name) => !NAME.test(name));
  if (badName !== undefined) return `the name "${badName}" must be a letter, then letters, digits, "-" or "_"`;
  for (const [name, declared] of [...Object.entries(inputs), ...Object.entries(outputs)]) {
    if (!Array.isArray(declared?.types)) return `port "${name}" must be made with port()`;
    if (declared.sameAs !== undefined && !Object.hasOwn(inputs, declared.sameAs)) {
      return `port "${name}" is the same as "${declared.sameAs}", which is not an input`;
    }
  }
  for (const [name, declared] of Object.entries(outputs)) {
    if (declared.types.length > 1 && !declared.sameAs) return `output "${name}" has several types, so it needs sameAs`;
  }
  for (const [name, spec] of Object.entries(params)) {
    if (spec?.kind === undefined) return `parameter "${name}" must be made with param.number() or its like`;
    const fault = faultOf(spec, spec.default);
    if (fault) return `the default of "${name}" ${fault.replace(/\.$/, '')}`;
    if (spec.kind === 'number' && spec.scalesWith !== undefined && !Object.hasOwn(inputs, spec.scalesWith)) {
      return `parameter "${name}" scales with "${spec.scalesWith}", which is not an input`;
    }
  }
  const { delayed, perFrame } = definition as Partial<Record<'perFrame', unknown>> & Pick<NodeDefinition, 'delayed'>;
  if (delayed && !(perFrame && Object.hasOwn(inputs, delayed.input))) return '"delayed" needs an input, and perFrame';
  const bodies = BODIES.filter((body) => definition[body] !== undefined).length;
  if (bodies > 1 || (bodies === 0 && Object.keys(outputs).length > 0)) return `it needs one of ${BODIES.join(', ')}`;
  return undefined;
}

/** Declares a node type. The types of its body's arguments and results follow from its ports and parameters. */
export function defineNode<
  const Type extends string,
  Inputs extends Ports,
  Outputs extends Ports,
  Declared extends Params,
>(definition: NodeDefinition<Type, Inputs, Outputs, Declared>): NodeDefinition<Type, Inputs, Outputs, Declared> {
  const fault = faultOfDeclaration(definition as unknown as NodeDefinition);
  if (fault) throw new InputError(`The declaration of node type "${definition.type}" is wrong: ${fault}.`);
  return definition;
}
