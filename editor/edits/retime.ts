// Mends a node whose inputs come at different hops.
import type { Format } from '../../graph-runtime/declare/port.ts';
import { edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import { nodeOf } from '../../library/wires.ts';
import type { Place } from './place.ts';

export const needsRetime = ({ message }: Problem): boolean => message.includes('Put a retime node before');

/** Puts a `retime` before each input that is not on the frames of the first, and gives their ids. */
export function retimeInputs({ graph, declarations, plan, prefix }: Place, id: string): { edit: Edit; ids: string[] } {
  const [clock, ...others] = Object.keys(declarations.get(id)?.inputs ?? {}).flatMap((port) => {
    const wire = graph.wires.find(({ to }) => to === `${id}.${port}`);
    const format = wire && plan.taps.get(prefix + wire.from)?.format;
    return wire && format?.timing === 'frames' ? { ...wire, format } : [];
  });
  const isOff = ({ hop, sampleRate }: Format): boolean =>
    hop * clock.format.sampleRate !== clock.format.hop * sampleRate;
  const [steps, ids]: [Edit[], string[]] = [[], []];
  for (const { from, to } of others.filter(({ format }) => isOff(format))) {
    const taken = { ...graph.nodes, ...Object.fromEntries(ids.map((other) => [other, true])) };
    const added = freshName(`${nodeOf(from).slice(0, 80)}-retimed`, taken);
    ids.push(added);
    steps.push(
      edits.addNode(added, 'retime'),
      edits.connect(from, `${added}.in`),
      edits.connect(clock.from, `${added}.clock`),
      edits.connect(`${added}.out`, to),
    );
  }
  return { edit: edits.together(`Align the inputs of ${id}`, steps), ids };
}
