import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const hosts = { regex: '(^|/)(cli|editor)/', message: 'Imports go one way: editor and cli → nodes → graph-runtime.' };
const nodes = { regex: '(^|/)nodes/', message: 'The runtime takes the node set as a value.' };
const platform = { regex: '^node:', message: 'This code also runs in the browser.' };
const graph = { regex: '^rxjs|graph-runtime/', message: 'dsp/ holds plain functions on typed arrays.' };

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  { ignores: ['dist', 'nodes/generated', 'training/work', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', 'examples/**', 'nodes/dsp/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // Maps keyed by users' ids are plain objects in a patch, so their keys have to be deleted by name.
  { rules: { '@typescript-eslint/no-dynamic-delete': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['examples/**'], languageOptions: { globals: { console: 'readonly', process: 'readonly' } } },
  forbid(['graph-runtime/**'], hosts, nodes, platform),
  forbid(['nodes/**'], hosts, platform),
  forbid(['nodes/dsp/**'], hosts, platform, graph),
  forbid(['editor/**'], { ...hosts, regex: '(^|/)cli/' }, platform),
  forbid(['cli/**'], { ...hosts, regex: '^(\\.\\./)+editor/' }),
  {
    files: ['graph-runtime/**', 'nodes/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'] },
  },
);
