import { quotePath } from '../file-errors.ts';
import type { Transcript } from '../jobs/perform.ts';

/** Gives the files in a job's messages the names by which their reader knows them. */
export function renameFiles(transcript: Transcript, from: readonly string[], to: readonly string[]): Transcript {
  const rename = (message: string): string =>
    from.reduce((text, path, at) => text.replaceAll(quotePath(path), () => quotePath(to[at])), message);
  const { warnings, error, result } = transcript;
  return {
    ...transcript,
    warnings: warnings.map(rename),
    error: error && { ...error, message: rename(error.message) },
    result: result && 'warnings' in result ? { ...result, warnings: result.warnings.map(rename) } : result,
  };
}
