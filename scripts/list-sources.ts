import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path/posix';

function filesBelow(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith(ending))
    .sort();
}

/** A node is a file `nodes/<family>/<type>.ts` whose default export is its declaration. */
export function listNodes(): string {
  const files = filesBelow('nodes', '.ts').filter((path) =>
    /^export default defineNode\(/m.test(readFileSync(`nodes/${path}`, 'utf8')),
  );
  const types = files.map((path) => basename(path, '.ts'));
  const identifier = (type: string): string => `${type.replace(/-(.)/g, (_, next: string) => next.toUpperCase())}Node`;
  return [
    ...files.map((path, at) => `import ${identifier(types[at])} from '../${path}';`),
    'export const builtInNodes = {',
    ...types.map((type) => `  '${type}': ${identifier(type)},`),
    '};\n',
  ].join('\n');
}

/** Patches are kept as text, so that only the one in use is parsed. */
export function listPatches(): string {
  const entries = filesBelow('patches', '.json').map((path) => ({
    name: basename(path, '.json'),
    group: path.includes('/') ? path.split('/')[0] : 'main',
    text: readFileSync(`patches/${path}`, 'utf8'),
  }));
  return `export const patchFiles: readonly { name: string; group: string; text: string }[] = ${JSON.stringify(entries, null, 2)};\n`;
}
