// Decides what is written for each input, and refuses what would lose a file, before any work begins.
import { join, sep } from 'node:path';
import { FORMAT_NAMES, formatOfName, OUTPUT_FORMATS } from '../../../formats/output/formats.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { STANDARD_STREAM } from '../../audio-file.ts';
import { quotePath } from '../../file-errors.ts';
import { identityOf, placeOf } from '../../file-identity.ts';
import type { Input } from './find-inputs.ts';
import type { RunFlags } from './flags.ts';
import { outputStems, plainStem } from './output-names.ts';
import type { Output } from './transcribe-file.ts';

export interface Task {
  readonly input: string;
  readonly outputs: readonly Output[];
  /** Its outputs do not have the usual names, because another input would have had the same. */
  readonly renamed: boolean;
}

export function planOutputs(inputs: readonly Input[], flags: RunFlags): Task[] {
  const named = namedOutputs(flags);
  if (inputs.length > 1 && named.some(({ format }) => format !== 'table')) {
    const flag = flags.output ? '-o' : '-f without --out-dir';
    throw new UsageError(`${flag} takes one recording, but there are ${inputs.length}. Use --out-dir FOLDER.`);
  }
  const { outDir, format: formats = ['mid'] } = flags;
  const stems = outputStems(inputs);
  return inputs.map((input): Task => {
    if (outDir === undefined) return { input: input.path, outputs: named, renamed: false };
    const stem = stems.get(input) ?? plainStem(input);
    const inFolder = formats.map((format) => ({ format, path: join(outDir, stem + OUTPUT_FORMATS[format].ending) }));
    return { input: input.path, outputs: [...named, ...inFolder], renamed: stem !== plainStem(input) };
  });
}

/** The outputs of -o. With no flag that names a place, that is standard output. */
function namedOutputs({ output, outDir, format: formats = [] }: RunFlags): Output[] {
  if (outDir === '' || output?.includes('')) throw new UsageError('An output’s name is empty.');
  // Where the shell has sent standard output to a file, that file must be written into, not replaced.
  const given = output?.map((path) => (path === '/dev/stdout' ? STANDARD_STREAM : path));
  const paths = [...new Set(given ?? (outDir === undefined ? [STANDARD_STREAM] : []))];
  const folder = paths.find((path) => path.endsWith('/') || path.endsWith(sep));
  if (folder !== undefined)
    throw new UsageError(`-o takes a file. For the folder ${quotePath(folder)}, use --out-dir.`);
  const unmarked = paths.filter((path) => !formatOfName(path));
  if (
    outDir === undefined &&
    unmarked.length === 0 &&
    formats.some((format) => !paths.map(formatOfName).includes(format))
  ) {
    throw new UsageError(`-o takes its format from the file’s ending, which does not agree with -f ${formats.join()}.`);
  }
  if (unmarked.length > 0 && formats.length > 1) {
    const place = unmarked[0] === STANDARD_STREAM ? 'Standard output' : quotePath(unmarked[0]);
    throw new UsageError(`${place} takes one format. For several, use --out-dir FOLDER, or -o for each file.`);
  }
  return paths.map((path) => {
    const format = formatOfName(path) ?? formats.at(0) ?? (path === STANDARD_STREAM ? 'table' : undefined);
    if (!format) {
      const endings = FORMAT_NAMES.map((name) => OUTPUT_FORMATS[name].ending).join(', ');
      throw new UsageError(
        `The name ${quotePath(path)} does not tell the format. End it in one of ${endings}, or add -f FORMAT. ` +
          'For a folder, use --out-dir.',
      );
    }
    if (format === 'mid' && path === STANDARD_STREAM && process.stdout.isTTY) {
      throw new UsageError('MIDI is not text, so it is not printed to a terminal. Use -o FILE.mid.');
    }
    return { format, path };
  });
}

/** Refuses outputs that would overwrite an input or each other. `probed` has the files of the probes. */
export function checkPlaces(tasks: readonly Task[], flags: RunFlags, probed: readonly string[]): void {
  if (tasks.length > 1 && probed.length > 0)
    throw new UsageError(`--probe takes one recording, but there are ${tasks.length}.`);
  const otherInputs = [flags.patch ?? [], flags.nodes ?? []].flat();
  const inputs = new Map([...tasks.map(({ input }) => input), ...otherInputs].map((path) => [identityOf(path), path]));
  const written = new Map<string, string>();
  for (const path of [...tasks.flatMap(({ outputs }) => outputs.map((output) => output.path)), ...probed]) {
    const identity = path === STANDARD_STREAM ? undefined : identityOf(path);
    if (identity === undefined) continue;
    const input = inputs.get(identity);
    if (input !== undefined) {
      throw new UsageError(
        `The output ${quotePath(path)} would overwrite the input ${quotePath(input)}. Choose another name.`,
      );
    }
    // Hard links to one old file are harmless here, since each is replaced and not written into.
    const other = written.get(placeOf(path));
    if (other !== undefined)
      throw new UsageError(`The outputs ${quotePath(other)} and ${quotePath(path)} are the same file.`);
    written.set(placeOf(path), path);
  }
}
