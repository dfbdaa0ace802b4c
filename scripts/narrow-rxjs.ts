import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Rolldown } from 'tsdown';

/** The file behind each name that the package's index exports. */
function rxjsFiles(): Map<string, string> {
  const folder = dirname(createRequire(join(process.cwd(), 'package.json')).resolve('rxjs/package.json'));
  const index = readFileSync(join(folder, 'dist/esm/index.js'), 'utf8');
  const lines = [...index.matchAll(/^export \{ (.+) \} from '\.\/(internal\/.+)';$/gm)];
  return new Map(lines.flatMap(([, names, file]) => names.split(', ').map((name) => [name, `rxjs/${file}`] as const)));
}

/**
 * Makes the built package import from rxjs only the files that it uses. Node takes a quarter of our start-up time to
 * load all two hundred. They are still the installed package's own classes, which bundling them would not give.
 */
export function narrowRxjs(): Rolldown.Plugin {
  const files = rxjsFiles();
  const importOf = (binding: string): string =>
    `import { ${binding} } from "${files.get(binding.split(' ')[0]) ?? 'rxjs'}";`;
  return {
    name: 'narrow-rxjs',
    renderChunk: (code, { fileName }) =>
      /\.m?js$/.test(fileName)
        ? code
            .replace(/^import \{ (.+) \} from "rxjs";$/gm, (_, bindings: string) =>
              bindings.split(', ').map(importOf).join('\n'),
            )
            .replace(/^import "rxjs";\n/gm, '')
        : null,
  };
}
