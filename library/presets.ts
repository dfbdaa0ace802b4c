import { parsePatch } from '../graph-runtime/document/load.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { InputError, quote, suggest } from '../graph-runtime/errors.ts';
import { patchFiles } from './generated/patches.ts';

/** The folders of patches/, in the order in which lists show them. Parts are subpatches, and do not run alone. */
const PRESET_GROUPS = ['main', 'papers', 'baselines', 'hybrids'];

export const presetFiles = PRESET_GROUPS.flatMap((group) => patchFiles.filter((file) => file.group === group));
export const partFiles = patchFiles.filter((file) => file.group === 'parts');

export const presetNames: readonly string[] = presetFiles.map(({ name }) => name);

export const DEFAULT_PRESET = 'transcribe';

export function preset(name: string): Patch {
  const file = presetFiles.find((candidate) => candidate.name === name);
  if (!file) throw new InputError(`There is no preset ${quote(name)}.${suggest(name, presetNames)}`);
  return parsePatch(file.text);
}
