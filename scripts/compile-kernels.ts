import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const FOLDER = 'dsp/assembly';
const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];

/** A kernel's first line may add flags: `// asc: --initialMemory 256`. */
function ownFlags(file: string): string[] {
  return /^\/\/ asc: (.+)/.exec(readFileSync(`${FOLDER}/${file}`, 'utf8'))?.[1].split(' ') ?? [];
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

/** Changes whenever the kernel, the shared code in the subfolders, the flags or the compiler does. */
function stampOf(file: string): string {
  const shared = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((path) => /[\\/].*\.ts$/.test(path));
  const { version } = createRequire(import.meta.url)('assemblyscript/package.json') as { version: string };
  const hash = createHash('sha256').update([version, ...FLAGS].join(' '));
  for (const path of [file, ...shared.sort()]) hash.update(readFileSync(`${FOLDER}/${path}`));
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
