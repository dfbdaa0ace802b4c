// What is kept of a release, in releases/VERSION/: each preset as a user would have saved it, the notes that it gave,
// and the digests of the shipped models.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { projectRoot } from '../support/needs.ts';

export const RELEASES = fileURLToPath(new URL('releases', import.meta.url));
const MODELS = join(projectRoot, 'nodes/learned/models');

/** Every release's notes are of this piece, so it never changes. */
export const PIECE = { score: '0.2 0.7 C3 G3 E4; 1.1 0.4 A4; 1.1 0.9 F3; 1.6 0.4 D5' };

export async function weightsOf(model: string): Promise<string> {
  return (await import(pathToFileURL(join(MODELS, `${model}.ts`)).href)).weights;
}

export const digestOf = (weights: string) => createHash('sha256').update(weights).digest('hex');

const noteLine = (note) => JSON.stringify(note, (_, value) => (typeof value === 'number' ? +value.toFixed(4) : value));

/** `library` is the package's public entry. Nothing is written unless every preset has given notes. */
export async function freezeRelease(version: string, library, releases = RELEASES) {
  if (!/^\d+\.\d+\.\d+$/.test(version)) throw new Error('Give the new version, as in: npm run freeze -- 1.2.0');
  const folder = join(releases, version);
  if (existsSync(folder)) throw new Error(`${version} is frozen already, and a release is never rewritten.`);
  const later = readdirSync(releases).find((other) => other.localeCompare(version, 'en', { numeric: true }) > 0);
  if (later) throw new Error(`${version} comes before ${later}, which is frozen already.`);

  const files = new Map<string, string>();
  for (const name of library.presetNames) {
    const text = library.stringifyPatch(library.preset(name));
    const { notes } = await library.transcribe(library.parsePatch(text), library.synthesise(PIECE).audio);
    if (notes.length === 0) throw new Error(`The preset ${name} gives no notes.`);
    const lines = notes.map(({ onset, offset, midi, hz, velocity, confidence }) =>
      noteLine({ onset, offset, midi, hz, velocity, confidence }),
    );
    files.set(`patches/${name}.json`, text).set(`notes/${name}.json`, `[\n  ${lines.join(',\n  ')}\n]\n`);
  }
  const digests = {};
  for (const model of readdirSync(MODELS).map((file) => file.replace(/\.ts$/, '')))
    digests[model] = digestOf(await weightsOf(model));
  files.set('models.json', `${JSON.stringify(digests, null, 2)}\n`);

  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
