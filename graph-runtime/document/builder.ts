import type { AnyNode } from '../declare/node-set.ts';
import type { ParamValue, ValuesOf } from '../declare/param.ts';
import type { Port, Ports } from '../declare/port.ts';
import { editPatch, edits, type Edit } from './edits.ts';
import { emptyPatch, type Patch } from './patch.ts';

/** An output's address, `node.port`, which also tells the compiler its port type. */
export type OutputHandle<TypeName extends string> = string & { readonly portType: TypeName };

type NamesOf<P extends Port> = P['types'][number]['name'];

/** An output that follows its input's type could be any of several, so it is left to the patch check. */
type SoleName<Name extends string, All extends string = Name> = Name extends unknown
  ? [All] extends [Name]
    ? Name
    : never
  : never;

type Wiring<Inputs extends Ports> = {
  readonly [Name in keyof Inputs as Inputs[Name]['optional'] extends false ? Name : never]: OutputHandle<
    NamesOf<Inputs[Name]>
  >;
} & { readonly [Name in keyof Inputs]?: OutputHandle<NamesOf<Inputs[Name]>> };

export type AddNode = <Node extends AnyNode>(
  id: string,
  node: Node,
  inputs: Wiring<Node['inputs']>,
  params?: Partial<ValuesOf<Node['params']>>,
) => { readonly [Name in keyof Node['outputs']]: OutputHandle<SoleName<NamesOf<Node['outputs'][Name]>>> };

/** Builds a patch in code. The compiler checks each wire's type and each parameter's name. */
export function buildPatch(build: (add: AddNode) => void): Patch {
  const steps: Edit[] = [];
  const add = (
    id: string,
    node: AnyNode,
    inputs: Record<string, string>,
    params?: Record<string, ParamValue>,
  ): object => {
    steps.push(edits.addNode(id, node.type, params));
    for (const [name, from] of Object.entries(inputs)) steps.push(edits.connect(from, `${id}.${name}`));
    return Object.fromEntries(Object.keys(node.outputs).map((name) => [name, `${id}.${name}`]));
  };
  build(add as AddNode);
  return editPatch(emptyPatch(), ...steps);
}
