import { STRUCTURE_TYPES, type AnyNode, type NodeSet } from '../declare/node-set.ts';
import { faultOf, type ParamValue } from '../declare/param.ts';
import { own, type Patch, type PatchNode } from '../document/patch.ts';
import { quote, suggest, type Problem } from '../errors.ts';
import { holdsBody } from './describe-node.ts';
import { mapValues } from './plan.ts';

export function nodeProblem(id: string, type: string, fault: string, place: Partial<Problem> = {}): Problem {
  return { message: `Node "${id}" (${type}): ${fault}`, node: id, ...place };
}

export function unknownNodeProblem(id: string, node: PatchNode, patch: Patch, nodeSet: NodeSet): Problem {
  if (!holdsBody(node)) {
    const hint =
      suggest(node.type, [...nodeSet.nodes.keys(), ...STRUCTURE_TYPES]) ||
      ' If it comes from a node module, load that with --nodes.';
    return { message: `Node "${id}" has the unknown type ${quote(node.type)}.${hint}`, node: id };
  }
  if (node.body === undefined) return nodeProblem(id, node.type, 'it needs "body", the name of a subpatch.');
  const hint = suggest(node.body, Object.keys(patch.subpatches ?? {}));
  return nodeProblem(id, node.type, `the patch has no subpatch ${quote(node.body)}.${hint}`);
}

export function withDefaults(declared: AnyNode, given: PatchNode['params']): Record<string, ParamValue> {
  return mapValues(declared.params, (spec, name) => own(given, name) ?? spec.default);
}

export function paramProblems(id: string, declared: AnyNode, given: PatchNode['params']): Problem[] {
  const problems: Problem[] = [];
  const report = (param: string, fault: string): void =>
    void problems.push(nodeProblem(id, declared.type, fault, { param }));

  for (const [name, value] of Object.entries(given ?? {})) {
    const spec = own(declared.params, name);
    const fault = spec && faultOf(spec, value);
    if (!spec) report(name, `there is no parameter "${name}".${suggest(name, Object.keys(declared.params))}`);
    else if (fault) report(name, `parameter "${name}" ${fault}`);
  }
  if (problems.length > 0) return problems;

  const values = withDefaults(declared, given);
  for (const [name, spec] of Object.entries(declared.params)) {
    if (spec.kind === 'number' && spec.atLeast !== undefined && values[name] < values[spec.atLeast]) {
      report(name, `"${spec.atLeast}" (${values[spec.atLeast]}) must not be above "${name}" (${values[name]}).`);
    }
  }
  return problems;
}
