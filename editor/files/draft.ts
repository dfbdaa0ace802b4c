// The autosave's stored form. Drafts stay in people's browsers, so version 1 must open for ever.
import * as z from 'zod/mini';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError } from '../../graph-runtime/errors.ts';

const VERSION = 1;

const draftSchema = z.object({
  format: z.literal('pitchpatch-draft'),
  version: z.literal(VERSION),
  /** ISO 8601. */
  time: z.string(),
  /** It holds changes that are in no file. */
  edited: z.boolean(),
  origin: z.object({
    id: z.string(),
    name: z.string(),
    preset: z.optional(z.string()),
    file: z.optional(z.object({ path: z.string(), revision: z.string() })),
  }),
  /** The patch file's text. */
  text: z.string(),
});

export type Draft = z.infer<typeof draftSchema> & { readonly patch: Patch };

export function writeDraft(draft: Pick<Draft, 'edited' | 'origin' | 'text'>): string {
  return JSON.stringify({ format: 'pitchpatch-draft', version: VERSION, time: new Date().toISOString(), ...draft });
}

export function readDraft(stored: string): Draft {
  let value: unknown;
  try {
    value = JSON.parse(stored);
  } catch {
    throw new InputError('It is damaged.');
  }
  const parsed = draftSchema.safeParse(value);
  if (parsed.success) return { ...parsed.data, patch: parsePatch(parsed.data.text) };
  const isNewer = Number((value as { version?: unknown } | null)?.version) > VERSION;
  throw new InputError(isNewer ? 'A newer pitchpatch wrote it.' : 'It is damaged.');
}
