// --probe: from the flags to the files, and their writing.
import { extname } from 'node:path';
import { InputError, quote } from '../../../graph-runtime/errors.ts';
import type { Plan } from '../../../graph-runtime/plan/plan.ts';
import { PROBE_FORMATS, type ProbeFile, probeFiles, type ProbeFormat } from '../../../library/probe/probe-files.ts';
import { requireTap } from '../../../library/results.ts';
import type { Run } from '../../../library/run.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { AtomicFile } from '../../atomic-file.ts';

export interface Probe {
  readonly address: string;
  readonly loopDepth: number;
  readonly format: ProbeFormat;
  /** One for each of its `probeFiles`. */
  readonly paths: readonly string[];
}

export function planProbes(assignments: readonly string[] = [], plan: Plan): Probe[] {
  return assignments.map((assignment) => {
    const [, address, path] = /^([^=]+)=([^]+)$/.exec(assignment) ?? [];
    if (path === undefined) throw new UsageError(`--probe takes NODE.PORT=FILE, but got ${quote(assignment)}.`);
    const ending = extname(path);
    const format = PROBE_FORMATS.find((known) => `.${known}` === ending.toLowerCase());
    if (!format) throw new UsageError(`A probe’s file ends in .npy, .csv or .wav, but ${quote(path)} does not.`);
    const tap = requireTap(plan, address);
    const paths = probeFiles({ ...tap, address }, format).map(
      ({ suffix }) => path.slice(0, -ending.length) + suffix + ending,
    );
    return { address, loopDepth: tap.loopDepth, format, paths };
  });
}

/** Writes the probes of one run. */
export class ProbeWriter {
  readonly #opened: { readonly content: ProbeFile; readonly file: AtomicFile }[] = [];
  #fault?: Error;

  get files(): AtomicFile[] {
    return this.#opened.map(({ file }) => file);
  }

  attach(run: Run, probes: readonly Probe[]): void {
    for (const { address, loopDepth, format, paths } of probes) {
      for (const [at, content] of probeFiles({ address, loopDepth, format: run.format(address) }, format).entries()) {
        const file = new AtomicFile(paths[at]);
        this.#opened.push({ content, file });
        file.write(content.head());
        run.port(address).subscribe((item) => {
          try {
            if (!this.#fault) file.write(content.add(item));
          } catch (error) {
            this.#fault = error instanceof Error ? error : new InputError(String(error));
          }
        });
      }
    }
  }

  /** An error thrown in a subscriber would reach nobody, so it is kept until this is called. */
  check(): void {
    if (this.#fault) throw this.#fault;
  }

  finish(): void {
    this.check();
    for (const { content, file } of this.#opened) file.overwriteStart(content.head());
  }
}
