import { existsSync, readdirSync, statSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../../graph-runtime/errors.ts';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.md': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
};

export function mediaTypeOf(path: string): string {
  return MEDIA_TYPES[extname(path)] ?? 'application/octet-stream';
}

/** The built editor lies beside the built program, or in dist/ when the program runs from its source. */
export function findSite(): string {
  const folders = ['./editor', '../../../dist/editor'].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  const found = folders.find((folder) => existsSync(join(folder, 'worker.js')));
  if (!found) throw new InputError('The editor is not built. Run `npm run build` first.');
  return found;
}

/** The site's files by their URL paths. Requests are looked up here, and never joined to a folder. */
export function listSite(folder: string): Map<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map([
    ['/', join(folder, 'index.html')],
    ...files.map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)] as const),
  ]);
}

/** Points a node module's imports at the editor's own copies. An import map cannot, because workers have none. */
export function withBrowserImports(source: string): string {
  return source.replace(/\b(from\s*|import\s*\(?\s*)(['"])(pitchpatch|rxjs)\2/g, '$1$2/$3.js$2');
}
