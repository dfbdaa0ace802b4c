import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders that each folder may import from. */
const BELOW = {
  'graph-runtime': [],
  music: [],
  dsp: ['music'],
  formats: ['graph-runtime', 'music', 'dsp'],
  nodes: ['graph-runtime', 'music', 'dsp'],
  library: ['graph-runtime', 'music', 'dsp', 'formats', 'nodes'],
  editor: ['graph-runtime', 'music', 'dsp', 'formats', 'nodes', 'library'],
  cli: ['graph-runtime', 'music', 'dsp', 'formats', 'nodes', 'library'],
};
const HOSTS = ['editor', 'cli'];
const LAYERS = Object.keys(BELOW);

function importRules(layer) {
  const others = [...LAYERS, 'test', 'bench', 'training', 'scripts'].filter(
    (other) => other !== layer && !BELOW[layer].includes(other),
  );
  const direction = 'Imports go one way: editor and cli → library → nodes and formats → graph-runtime, music and dsp.';
  const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: direction }];
  if (layer !== 'cli') patterns.push({ regex: '^node:', message: 'This code also runs in the browser.' });
  if (['dsp', 'music', 'formats'].includes(layer))
    patterns.push({ regex: '^rxjs', message: `${layer}/ holds plain functions.` });
  // The rule for imports does not see `import()`.
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  return {
    files: [`${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-syntax': ['error', ...dynamic] },
  };
}

export default defineConfig(
  { ignores: ['dist', '*/generated', 'training/work', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', 'examples/**', 'dsp/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // Maps keyed by users' ids are plain objects in a patch, so their keys have to be deleted by name.
  { rules: { '@typescript-eslint/no-dynamic-delete': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  // AssemblyScript specialises a routine only by its type arguments, so empty classes serve as switches.
  { files: ['dsp/assembly/**'], rules: { '@typescript-eslint/no-extraneous-class': 'off' } },
  { files: ['examples/**'], languageOptions: { globals: { console: 'readonly', process: 'readonly' } } },
  {
    files: ['examples/page/**'],
    languageOptions: { globals: { document: 'readonly', self: 'readonly', URL: 'readonly', Worker: 'readonly' } },
  },
  LAYERS.map(importRules),
  {
    files: LAYERS.filter((layer) => !HOSTS.includes(layer)).map((layer) => `${layer}/**`),
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'] },
  },
);
