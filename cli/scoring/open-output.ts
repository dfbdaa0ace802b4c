import type { Pairing } from '../../library/experiments/pairing.ts';
import { UsageError } from '../../library/usage-error.ts';
import { AtomicFile } from '../atomic-file.ts';
import { quotePath } from '../file-errors.ts';
import { identityOf } from '../file-identity.ts';

/** A report or a patch. It is opened before the work starts, so that a wrong path does not cost a whole run. */
export function openOutput(
  what: 'report' | 'patch',
  path: string,
  { pairs, leftOut }: Pairing,
  otherInputs: readonly string[],
): AtomicFile {
  const target = identityOf(path);
  const earlierOutput = what === 'report' ? /\.html?$/i : /\.json$/i;
  const unused = leftOut.map((file) => file.path).filter((file) => !earlierOutput.test(file));
  const inputs = [...pairs.flatMap(({ audio, truth }) => [audio, ...truth]), ...unused, ...otherInputs];
  if (target && inputs.some((input) => identityOf(input) === target)) {
    throw new UsageError(`The ${what} would overwrite ${quotePath(path)}, which is an input. Choose another name.`);
  }
  return new AtomicFile(path);
}
