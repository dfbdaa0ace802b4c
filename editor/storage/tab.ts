// Which of the stored things this tab has open. It survives a reload, and two tabs do not share it.
import * as z from 'zod/mini';
import type { AnnotationOptions } from '../../formats/annotations/index.ts';

const KEY = 'pitchpatch.tab';

const tabSchema = z.object({
  version: z.literal(1),
  recording: z.optional(
    z.object({
      key: z.string(),
      home: z.enum(['demo', 'disk', 'take', 'server', 'set']),
      channel: z.optional(z.number()),
      track: z.optional(z.string()),
    }),
  ),
  /** Without a key it is the server's. `null` if the user has closed it. */
  dataSet: z.optional(z.nullable(z.object({ key: z.optional(z.string()), options: z.custom<AnnotationOptions>() }))),
  /** The id of a kept result. */
  baseline: z.optional(z.string()),
  screen: z.optional(z.enum(['patch', 'notes'])),
});

export type Tab = Omit<z.infer<typeof tabSchema>, 'version'>;

export function recallTab(): Tab {
  try {
    return tabSchema.parse(JSON.parse(sessionStorage.getItem(KEY) ?? ''));
  } catch {
    return {};
  }
}

export function rememberInTab(change: Tab): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ ...recallTab(), ...change, version: 1 }));
  } catch {
    // A browser that refuses this refuses the records too, and the user is told of those.
  }
}

export function forgetTab(): void {
  rememberInTab(Object.fromEntries(Object.keys(recallTab()).map((name) => [name, undefined])));
}
