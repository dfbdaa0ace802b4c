import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave us. Hosts show its message alone, with no stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** One thing that is wrong with a patch. */
export interface Problem {
  /** A whole sentence that names the place. */
  readonly message: string;
  /** The node's id, behind the ids of the subpatches that hold it: `outer/inner`. */
  readonly node?: string;
  readonly port?: string;
  readonly param?: string;
  /** The node is only waiting for a wire, so the rest of the patch can run. */
  readonly unwired?: boolean;
}

const MOST_PROBLEMS_SHOWN = 10;

export class PatchError extends InputError {
  override name = 'PatchError';
  readonly problems: readonly Problem[];

  constructor(problems: string | readonly Problem[], options?: ErrorOptions) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems;
    const lines = list.slice(0, MOST_PROBLEMS_SHOWN).map((problem) => problem.message);
    if (list.length > lines.length) lines.push(`…and ${list.length - lines.length} more problems.`);
    super(lines.join('\n'), options);
    this.problems = list;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A user's value as it should appear in a message: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  return text.length > 80 ? `${text.slice(0, 77)}…` : text;
}

const MOST_NAMES_LISTED = 12;

/** The end of a message about an unknown name: the nearest known name, or else a short list. Starts with a space. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const typed = name.slice(0, 100).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, typed.length / 3) + 0.5;
  for (const candidate of names) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least && edits < typed.length) [nearest, least] = [candidate, edits];
  }
  nearest ??= typed.length >= 3 ? names.find((candidate) => candidate.toLowerCase().includes(typed)) : undefined;
  if (nearest !== undefined) return ` Did you mean "${nearest}"?`;
  return names.length > 0 && names.length <= MOST_NAMES_LISTED ? ` Choose from: ${names.join(', ')}.` : '';
}
