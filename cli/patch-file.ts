import { open } from 'node:fs/promises';
import { parsePatch } from '../graph-runtime/document/load.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { InputError, PatchError, quote, suggest } from '../graph-runtime/errors.ts';
import { LIMITS } from '../graph-runtime/limits.ts';
import { preset, presetNames } from '../library/presets.ts';
import { fileError } from './file-errors.ts';

/** Reads just past the size limit, so that a recording given by mistake is not read whole. */
async function readBounded(path: string): Promise<Uint8Array> {
  const file = await open(path);
  const chunks: Buffer[] = [];
  for await (const chunk of file.createReadStream({ end: LIMITS.patchSize })) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}

/** Loads a preset by its name, or else a patch file. */
export async function loadPatch(nameOrPath: string): Promise<Patch> {
  if (presetNames.includes(nameOrPath)) return preset(nameOrPath);
  const bytes = await readBounded(nameOrPath).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' || /[./\\]/.test(nameOrPath)) throw fileError(error, 'read the patch', nameOrPath);
    const hint = suggest(nameOrPath, presetNames) || ' `pitchpatch presets` lists the presets.';
    throw new InputError(`There is no preset or file ${quote(nameOrPath)}.${hint}`);
  });
  try {
    return parsePatch(bytes);
  } catch (error) {
    throw error instanceof InputError ? new PatchError(`${nameOrPath}: ${error.message}`) : error;
  }
}
