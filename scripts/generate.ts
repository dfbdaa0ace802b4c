// Writes nodes/generated/, so that adding a node, a patch or a kernel means adding one file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { compileKernels } from './compile-kernels.ts';
import { listNodes, listPatches } from './list-sources.ts';

const modules: Record<string, string> = {
  'nodes.ts': listNodes(),
  'patches.ts': listPatches(),
  ...(await compileKernels()),
};

mkdirSync('nodes/generated', { recursive: true });
for (const [name, text] of Object.entries(modules)) {
  writeFileSync(`nodes/generated/${name}`, `// Made by scripts/generate.ts. Do not edit.\n${text}`);
}
