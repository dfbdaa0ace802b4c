import * as z from 'zod/mini';
import { FORMAT_VERSION } from './patch.ts';

// immer cannot store the three reserved names, and an id that began with a digit would be reordered by JavaScript.
const ID = '(?!(?:__proto__|constructor|prototype)(?:[.]|$))[\\p{L}_][\\p{L}\\p{M}\\p{N}_-]{0,99}';
const ID_PATTERN = new RegExp(`^${ID}$`, 'u');

export const ID_RULE =
  'must start with a letter, go on with letters, digits, "-" or "_", and not be __proto__, constructor or prototype';

export function isValidId(id: string): boolean {
  return ID_PATTERN.test(id);
}

function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

const id = z.string().check(z.regex(ID_PATTERN, ID_RULE));
const address = (form: string): z.ZodMiniString<string> =>
  z.string().check(z.regex(new RegExp(`^${ID}[.]${ID}$`, 'u'), `must be written ${form}`));

export const nodeSchema = z.strictObject({
  type: described(z.string(), 'A node type, as `pitchpatch nodes` lists them'),
  body: described(z.optional(id), 'For a subpatch or loop: its name in "subpatches"'),
  params: described(
    z.optional(z.record(id, z.union([z.number(), z.string(), z.boolean()], 'must be a number, text, true or false'))),
    'Parameters by name. Those left out have their default',
  ),
  bypass: described(z.optional(z.boolean()), 'Each output passes on the first input of its type'),
  note: described(z.optional(z.string()), 'A remark for readers'),
});

export const wireSchema = z.strictObject({ from: address('"node.port"'), to: address('"node.port"') });

const graphShape = {
  title: z.optional(z.string()),
  description: z.optional(z.string()),
  controls: described(
    z.optional(z.record(id, z.array(address('"node.param"')).check(z.minLength(1, 'must name a parameter')))),
    'Exposed parameters: each name sets one or more "node.param"',
  ),
  nodes: described(z.record(id, nodeSchema), 'Nodes by id'),
  wires: z.array(wireSchema),
  layout: described(
    z.optional(z.record(id, z.tuple([z.number(), z.number()], 'must be [x, y]'))),
    'Where the editor draws each node',
  ),
  groups: described(
    z.optional(z.array(z.strictObject({ title: z.string(), nodes: z.array(id) }))),
    'Titled frames that the editor draws around nodes',
  ),
};

export const patchSchema = z.strictObject({
  $schema: z.optional(z.string()),
  format: z.literal('pitchpatch'),
  version: z.literal(FORMAT_VERSION),
  ...graphShape,
  subpatches: described(z.optional(z.record(id, z.strictObject(graphShape))), 'The bodies of subpatches and loops'),
});

export function patchJsonSchema(): object {
  return { ...z.toJSONSchema(patchSchema), title: 'pitchpatch patch' };
}
