import { freeze } from 'immer';
import type * as z from 'zod/mini';
import { PatchError, quote, suggest } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { decodeText } from '../text.ts';
import { parseJsonSource, type JsonSource } from './json-source.ts';
import { FORMAT_VERSION, type Patch } from './patch.ts';
import { rememberText } from './save.ts';
import { ID_RULE, nodeSchema, patchSchema, wireSchema } from './schema.ts';

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

function keysAllowedAt(path: readonly PropertyKey[]): string[] {
  const container = path.at(-2);
  return Object.keys((container === 'nodes' ? nodeSchema : container === 'wires' ? wireSchema : patchSchema).shape);
}

function describeIssue(issue: z.core.$ZodIssue, source: JsonSource): string {
  const { path } = issue;
  const name = path.length > 0 ? quote(path.join('.')) : 'the patch';
  switch (issue.code) {
    case 'unrecognized_keys': {
      const [key] = issue.keys;
      return `At ${source.placeOf([...path, key])}: ${name} has no field ${quote(key)}.${suggest(key, keysAllowedAt(path))}`;
    }
    case 'invalid_key':
      return `At ${source.placeOf(path)}: the name ${quote(path.at(-1))} ${ID_RULE}.`;
    case 'invalid_type': {
      if (issue.input === undefined) return `At ${source.placeOf(path)}: ${name} is missing.`;
      return `At ${source.placeOf(path)}: ${name} must be ${KINDS[issue.expected] ?? '[x, y]'}, but is ${quote(issue.input)}.`;
    }
    default:
      return `At ${source.placeOf(path)}: ${name} ${issue.message}, but is ${quote(issue.input)}.`;
  }
}

function checkHeader(value: unknown): void {
  const { format, version } = (value ?? {}) as { format?: unknown; version?: unknown };
  if (format !== 'pitchpatch') throw new PatchError('This is not a patch: it lacks "format": "pitchpatch".');
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new PatchError(
      `This patch has format version ${version}, but this pitchpatch reads up to version ${FORMAT_VERSION}. Upgrade pitchpatch.`,
    );
  }
  if (version !== FORMAT_VERSION) {
    throw new PatchError(`The patch needs "version": ${FORMAT_VERSION}, but its version is ${quote(version)}.`);
  }
}

/**
 * Reads a patch from a file's text or bytes, or from parsed JSON. Only the file's shape is checked, so a patch with
 * unknown nodes or loose wires still loads whole; checking what it means comes before a run.
 */
export function parsePatch(input: string | Uint8Array | object): Patch {
  const content = typeof input === 'string' || input instanceof Uint8Array ? input : JSON.stringify(input, null, 1);
  if (content.length > LIMITS.patchSize) {
    throw new PatchError(`This patch is too large: ${content.length} bytes, where the limit is ${LIMITS.patchSize}.`);
  }
  const text = typeof content === 'string' ? content.replace(/^\uFEFF/, '') : decodeText(content);
  if (text.trim() === '') throw new PatchError('This is not a patch: the file is empty.');
  const source = parseJsonSource(text);
  checkHeader(source.value);
  const parsed = patchSchema.safeParse(source.value, { reportInput: true });
  if (!parsed.success) {
    // A misspelt field also shows as a missing one, and only the former comes with a suggestion.
    const { issues } = parsed.error;
    throw new PatchError(describeIssue(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0], source));
  }
  const patch: Patch = freeze(parsed.data, true);
  if (content === input) rememberText(patch, text);
  return patch;
}
