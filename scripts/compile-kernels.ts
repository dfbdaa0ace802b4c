import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';

const FOLDER = 'nodes/dsp/assembly';
const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];

async function compile(file: string): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main([`${FOLDER}/${file}`, '--outFile', 'kernel.wasm', ...FLAGS], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${file} did not compile:\n${stderr.toString()}`);
  return binary;
}

/** Each AssemblyScript file `<name>.ts` becomes a module `<name>-wasm.ts`, so that no host has a binary to locate. */
export async function compileKernels(): Promise<Record<string, string>> {
  const modules: Record<string, string> = {};
  const files = existsSync(FOLDER) ? readdirSync(FOLDER).filter((file) => file.endsWith('.ts')) : [];
  for (const file of files) {
    const base64 = Buffer.from(await compile(file)).toString('base64');
    modules[`${basename(file, '.ts')}-wasm.ts`] = `export const wasmBase64: string = '${base64}';\n`;
  }
  return modules;
}
