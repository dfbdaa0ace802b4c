// What a scoring or searching command writes: a patch, a report, and its tables.
import { resolve } from 'node:path';
import type { Pairing } from '../../library/experiments/pairing.ts';
import type { Table } from '../../library/experiments/tables/table.ts';
import { tablesAsCsv, tablesAsLatex } from '../../library/experiments/tables/write.ts';
import { UsageError } from '../../library/usage-error.ts';
import { AtomicFile, commitAll } from '../atomic-file.ts';
import { quotePath } from '../file-errors.ts';
import { identityOf } from '../file-identity.ts';
import type { TableFlags } from './score-options.ts';

export interface OutputFlags extends TableFlags {
  readonly output?: string;
  readonly html?: string;
  readonly json?: boolean;
}

/** `earlier` tells what an earlier run wrote into the data set's folder from a file of the data set. */
const KINDS = {
  output: { flag: '-o', noun: 'patch', earlier: /\.json$/i },
  html: { flag: '--html', noun: 'report', earlier: /\.html?$/i },
  csv: { flag: '--csv', noun: 'table', earlier: /\.csv$/i },
  latex: { flag: '--latex', noun: 'table', earlier: /\.tex$/i },
};
type Kind = keyof typeof KINDS;

export interface Results {
  /** What is printed, unless a flag asks for something else. */
  readonly text: string;
  readonly json: unknown;
  readonly tables: readonly Table[];
  readonly patch?: string;
  readonly page?: () => string;
}

function pathsOf(flags: OutputFlags): [Kind, string][] {
  return (Object.keys(KINDS) as Kind[]).flatMap((kind): [Kind, string][] =>
    flags[kind] === undefined ? [] : [[kind, flags[kind]]],
  );
}

export function checkOutputFlags(flags: OutputFlags): void {
  const paths = pathsOf(flags);
  for (const [kind, path] of paths) {
    const { flag, noun } = KINDS[kind];
    if (path === '' || (path === '-' && noun !== 'table')) throw new UsageError(`${flag} takes the name of a file.`);
    if (path === '-' && flags.json) throw new UsageError(`${flag} - and --json would both print. Give ${flag} a file.`);
    const [first] = paths.find(([, other]) => resolve(other) === resolve(path)) ?? [kind];
    if (first !== kind) throw new UsageError(`${KINDS[first].flag} and ${flag} name the same file.`);
  }
}

/** The files are opened before the work starts, so that a wrong path does not cost a whole run. */
export class Outputs {
  readonly #flags: OutputFlags;
  readonly #files = new Map<Kind, AtomicFile>();

  constructor(flags: OutputFlags, { pairs, leftOut }: Pairing, otherInputs: readonly string[]) {
    this.#flags = flags;
    try {
      for (const [kind, path] of pathsOf(flags).filter(([, given]) => given !== '-')) {
        const { noun, earlier } = KINDS[kind];
        const target = identityOf(path);
        const unused = leftOut.map((file) => file.path).filter((file) => !earlier.test(file));
        const inputs = [...pairs.flatMap(({ audio, truth }) => [audio, ...truth]), ...unused, ...otherInputs];
        if (target && inputs.some((input) => identityOf(input) === target)) {
          throw new UsageError(
            `The ${noun} would overwrite ${quotePath(path)}, which is an input. Choose another name.`,
          );
        }
        this.#files.set(kind, new AtomicFile(path));
      }
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Writes the files, and prints. */
  deliver({ text, json, tables, patch, page }: Results): void {
    const contents: Record<Kind, () => string | undefined> = {
      output: () => patch,
      html: () => page?.(),
      csv: () => tablesAsCsv(tables),
      latex: () => tablesAsLatex(tables),
    };
    const [printed] = pathsOf(this.#flags).find(([, path]) => path === '-') ?? [];
    try {
      for (const [kind, file] of this.#files) file.write(contents[kind]() ?? '');
      commitAll([...this.#files.values()]);
    } finally {
      // The results outlive a disk that is full.
      process.stdout.write(
        (printed && contents[printed]()) ?? `${this.#flags.json ? JSON.stringify(json, null, 2) : text}\n`,
      );
    }
  }

  sayWritten(): void {
    const paths = [...this.#files.keys()].map((kind) => quotePath(this.#flags[kind] ?? ''));
    process.stderr.write(`Wrote ${paths.join(' and ')}.\n`);
  }

  /** Leaves nothing behind. After `deliver` it does nothing. */
  discard(): void {
    for (const file of this.#files.values()) file.discard();
  }
}
