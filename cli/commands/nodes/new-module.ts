// `nodes --new`: a module to start from.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, quote } from '../../../graph-runtime/errors.ts';
import { nodeSetWith } from '../../../library/node-set.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { fileError, quotePath } from '../../file-errors.ts';

const moduleText = (type: string, file: string): string => `// Try it:  pitchpatch edit --nodes ${file}
// Click a wire that carries pitches, press I, and type "${type}". The editor reloads this file when you save it.
// docs/own-nodes.md in the package describes every field.

// The function gets the tools, so the file needs no import. It may also return a list of nodes.
export default ({ defineNode, param, port, portTypes }) =>
  defineNode({
    type: '${type}',
    // The heading under which the palette lists it.
    family: 'mine',
    purpose: 'Removes the pitches that are much weaker than the strongest of their frame.',

    // \`pitchpatch nodes TYPE\` shows which port types other nodes take and give.
    inputs: { pitches: port(portTypes.pitches, 'The pitches of each frame.') },
    outputs: { pitches: port(portTypes.pitches, 'Those that are strong enough.') },

    // Each gets a slider, a sweep and a name for --set. There are also integer, choice, toggle and text.
    params: {
      share: param.number({
        description: 'The share of the strongest salience that a pitch must reach.',
        default: 0.3,
        min: 0,
        max: 1,
        tooLow: 'Overtones remain as notes.',
        tooHigh: 'Soft voices are lost.',
      }),
    },

    perFrame({ params }) {
      // This part runs once for each recording. Put tables here, and anything that lasts from frame to frame.
      return ({ pitches }) => {
        // This part runs for each frame. A pitch is { hz, midi, salience }.
        // Never change what comes in: other nodes and probes hold the same objects.
        const strongest = Math.max(0, ...pitches.map(({ salience }) => salience));
        return { pitches: pitches.filter(({ salience }) => salience >= params.share * strongest) };
      };
    },
  });
`;

/** `name` is the node's type, and may have a folder before it and an ending after it. */
export function writeNewModule(name: string): void {
  const path = /\.m?js$/.test(name) ? name : `${name}.mjs`;
  const type = basename(path).replace(/\.m?js$/, '');
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(type))
    throw new UsageError(
      `A node’s name is lower-case words joined by "-", such as drop-weak, but this is ${quote(type)}.`,
    );
  if (nodeSetWith().nodes.has(type))
    throw new InputError(`There is already a node type ${quote(type)}. Choose another name.`);
  try {
    writeFileSync(path, moduleText(type, basename(path)), { flag: 'wx' });
  } catch (error) {
    throw fileError(error, 'write', path);
  }
  process.stderr.write(`Wrote ${quotePath(path)}. Try it with:\n  pitchpatch edit --nodes ${quotePath(path)}\n`);
}
