// Writes the generated/ folders, so that adding a node, a patch or a kernel means adding one file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { compileKernels } from './compile-kernels.ts';
import { listNodes, listPatches } from './list-sources.ts';

const modules: Record<string, string> = {
  'nodes/generated/nodes.ts': listNodes(),
  'library/generated/patches.ts': listPatches(),
  ...(await compileKernels()),
};

for (const [path, text] of Object.entries(modules)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `// Made by scripts/generate.ts. Do not edit.\n${text}`);
}
