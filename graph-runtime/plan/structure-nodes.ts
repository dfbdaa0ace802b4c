import type { AnyNode, NodeSet } from '../declare/node-set.ts';
import { param, type ChoiceParam } from '../declare/param.ts';
import { port, type PortType } from '../declare/port.ts';
import { LIMITS } from '../limits.ts';

const ANY_TYPE = 'any';

const maxIterations = param.integer({
  description: 'The most runs of the body in one frame.',
  default: 6,
  min: 1,
  max: LIMITS.iterations,
  tooLow: 'The loop ends before it has found everything.',
  tooHigh: 'It takes longer, and only the stop condition keeps weak results out.',
});

function typeParam(types: readonly PortType[]): ChoiceParam {
  const choices = Object.fromEntries(types.map(({ name, description }) => [name, description]));
  return param.choice({
    description: 'The port type.',
    choices: { [ANY_TYPE]: 'Whatever is wired to it', ...choices },
    default: ANY_TYPE,
  });
}

/** The declarations of the nodes that give a patch its structure. `typeName` is such a node's `type` parameter. */
export function structureNodes(nodeSet: NodeSet, typeName: unknown = ANY_TYPE): AnyNode[] {
  const all = [...nodeSet.portTypes.values()];
  const lists = all.filter((type) => type.list);
  const chosen = (types: readonly PortType[]): readonly PortType[] =>
    types.some(({ name }) => name === typeName) ? types.filter(({ name }) => name === typeName) : types;
  const declare = (type: string, purpose: string, rest: Partial<AnyNode>): AnyNode => ({
    type,
    family: 'structure',
    purpose,
    inputs: {},
    outputs: {},
    params: {},
    ...rest,
  });
  const optional = param.toggle({ description: 'The input may stay unwired.', default: false });
  const name = param.text({
    description: 'The output’s name in place of the id, as where an inlet has that id.',
    default: '',
  });
  return [
    declare('subpatch', 'Holds a patch. Its inlets and outlets are the ports, and its controls the parameters.', {}),
    declare('loop', 'Runs its body again and again within each frame, until `while` is empty or the cap is reached.', {
      params: { maxIterations },
    }),
    declare('inlet', 'Gives the subpatch or loop an input, named by this node’s id.', {
      outputs: { out: port(chosen(all), 'What is wired to that input.') },
      params: { type: typeParam(all), optional },
    }),
    declare('outlet', 'Gives the subpatch an output, named by this node’s id.', {
      inputs: { in: port(chosen(all), 'What that output sends.') },
      params: { type: typeParam(all), name },
    }),
    declare('carry', 'Hands a value to the next iteration. The loop takes the first value and gives the last.', {
      inputs: { next: port(chosen(all), 'The value for the next iteration.') },
      outputs: { current: port(chosen(all), 'The value for this iteration.') },
      params: { type: typeParam(all) },
    }),
    declare('collect', 'Gives the loop an output: the lists of all iterations, end to end.', {
      inputs: { in: port(chosen(lists), 'What this iteration found.') },
      params: { type: typeParam(lists) },
    }),
    declare('while', 'Ends the loop as soon as its input is an empty list or 0. That iteration does not count.', {
      inputs: { in: port([...lists, ...all.filter(({ timing }) => timing === 'value')], 'The condition.') },
    }),
    declare('comment', 'Text on the canvas.', {
      params: { text: param.text({ description: 'The comment.', default: '' }) },
    }),
  ];
}
