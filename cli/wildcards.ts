// Windows' shells leave `*` to the program, and so does any shell if it is quoted.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import type * as Globbing from 'tinyglobby';

/** `*`, `?` and `!(not this)`. Other brackets are common in the names of music, so they stand for themselves. */
const WILDCARD = /(\*|\?|!\([^()]*\))/;

function matchesOf(pattern: string): string[] {
  const parts = pattern.split(sep === '/' ? '/' : /[\\/]/);
  const fixed = parts.findIndex((part) => WILDCARD.test(part));
  const folder = fixed === 0 ? '.' : parts.slice(0, fixed).join(sep) + sep;
  const pieces = parts.slice(fixed).join('/').replace(/\/+$/, '').split(WILDCARD);
  const glob = pieces.map((piece, at) => (at % 2 === 1 ? piece : piece.replace(/[()[\]{}!+@|\\]/g, '\\$&'))).join('');
  const options = { cwd: folder, onlyFiles: false, expandDirectories: false, caseSensitiveMatch: sep === '/' };
  // Few commands hold a pattern, and this takes long to load.
  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof Globbing;
  return globSync(glob, options)
    .map((name) => join(folder, name.replace(/\/$/, '')))
    .sort();
}

/** A name that exists is no pattern. A pattern that matches nothing stays, to be reported as a missing file. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const matches = WILDCARD.test(path) && !existsSync(path) ? matchesOf(path) : [];
    return matches.length > 0 ? matches : [path];
  });
}
