import { InputError } from '../graph-runtime/errors.ts';

/** What was asked for is wrong in itself, whatever the files hold. */
export class UsageError extends InputError {
  override name = 'UsageError';
}
