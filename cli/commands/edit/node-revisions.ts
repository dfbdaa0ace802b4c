// The user's node modules as they are saved, each revision under an address of its own.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { withBrowserImports } from './site.ts';

export interface Revision {
  readonly name: string;
  readonly url: string;
  readonly faultyLine?: number;
}

/** A browser does not say where a module's syntax is wrong. Node does, without running it. */
function faultyLineOf(source: string): number | undefined {
  const { stderr } = spawnSync(process.execPath, ['--check', '--input-type=module'], {
    input: source,
    encoding: 'utf8',
  });
  return Number(/^\[stdin\]:(\d+)/m.exec(stderr ?? '')?.[1]) || undefined;
}

export class NodeRevisions {
  readonly #paths: readonly string[];
  /** Earlier ones stay, since a page goes on with the last that loaded. */
  readonly #known = new Map<string, { revision: Revision; source: string }>();
  readonly #latest: Revision[] = [];

  constructor(paths: readonly string[]) {
    this.#paths = paths;
  }

  latest(): Revision[] {
    for (const [index, path] of this.#paths.entries()) {
      let text: string;
      try {
        text = readFileSync(path, 'utf8');
      } catch {
        // An editor that saves by renaming leaves no file for a moment.
        continue;
      }
      const url = `/nodes/${index}.js?${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
      const known = this.#known.get(url) ?? {
        revision: { name: basename(path), url, faultyLine: faultyLineOf(text) },
        source: withBrowserImports(text),
      };
      this.#known.set(url, known);
      this.#latest[index] = known.revision;
    }
    return this.#latest.filter(Boolean);
  }

  sourceAt(url: string): string | undefined {
    return this.#known.get(url)?.source;
  }
}
