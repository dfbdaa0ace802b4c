import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

const FOLDER = 'dsp/assembly';
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort='];

/** A kernel's first line may add flags: `// asc: --initialMemory 256`. One named `*-plain.ts` may use no SIMD. */
function ownFlags(file: string): string[] {
  const flags = /^\/\/ asc: (.+)/.exec(readFileSync(`${FOLDER}/${file}`, 'utf8'))?.[1].split(' ') ?? [];
  return file.endsWith('-plain.ts') ? flags : ['--enable', 'simd', ...flags];
}

async function compile(file: string): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main([`${FOLDER}/${file}`, '--outFile', 'kernel.wasm', ...FLAGS, ...ownFlags(file)], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${file} did not compile:\n${(stderr as { toString(): string }).toString()}`);
  return binary;
}

/** A file, and all that it imports. */
function sourcesOf(path: string, found: Set<string> = new Set()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of readFileSync(path, 'utf8').matchAll(/ from '(.+)';/g)) {
    sourcesOf(join(dirname(path), `${name}.ts`), found);
  }
  return found;
}

/** Changes whenever the kernel's sources, the flags or the compiler do. */
function stampOf(file: string): string {
  const { version } = createRequire(import.meta.url)('assemblyscript/package.json') as { version: string };
  const hash = createHash('sha256').update([version, ...FLAGS].join(' '));
  for (const path of sourcesOf(join(FOLDER, file))) hash.update(readFileSync(path));
  return `// Sources: ${hash.digest('hex')}\n`;
}

/**
 * Each AssemblyScript file `<name>.ts` becomes a module `<name>-wasm.ts`, so that no host has a binary to locate.
 * A module that is up to date is left out, since the compiler takes seconds to load.
 */
export async function compileKernels(): Promise<Record<string, string>> {
  const modules: Record<string, string> = {};
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.ts'))) {
    const [path, stamp] = [`dsp/generated/${basename(file, '.ts')}-wasm.ts`, stampOf(file)];
    if (existsSync(path) && readFileSync(path, 'utf8').includes(stamp)) continue;
    const base64 = Buffer.from(await compile(file)).toString('base64');
    modules[path] = `${stamp}export const wasmBase64: string = '${base64}';\n`;
  }
  return modules;
}
