// The files in reports-1/ are what `calibrate` and `explore` wrote and printed, and are never edited.
import { readFileSync } from 'node:fs';

export const frozenReport = (name: string) => readFileSync(new URL(`reports-1/${name}`, import.meta.url), 'utf8');

/** Each field with its type. A patch has a format of its own, and counts as one field. */
function fieldsOf(value: unknown, path = ''): string[] {
  if (typeof value !== 'object' || value === null || path.endsWith('.patch')) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, member]) =>
    fieldsOf(member, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

/** What a reader of the frozen report would miss in this one. */
export function lostFields(name: string, report: unknown) {
  const present = new Set(fieldsOf(report));
  return [...new Set(fieldsOf(JSON.parse(frozenReport(name))))].filter((field) => !present.has(field));
}
