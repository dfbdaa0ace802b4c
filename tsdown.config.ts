import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig, type UserConfig } from 'tsdown';

/** What every command loads. Finding and reading their hundreds of files would take a third of the start-up time. */
const IN_THE_COMMAND = [
  'commander',
  'fastest-levenshtein',
  'fft.js',
  'immer',
  'jsonc-parser',
  'midi-file',
  'rxjs',
  'stubborn-fs',
  'stubborn-utils',
  'tslib',
  'zod',
];

/**
 * Each file costs most of a millisecond to load, so what the flags need is one file, and what any job needs is another.
 * The entry stays out, since it is still being awaited when the others are loaded.
 */
const CHUNKS = [
  { name: 'start', tags: ['$initial' as const], test: (id: string) => !/cli[\\/]main\.ts$/.test(id), priority: 1 },
  { name: 'engine', test: /cli[\\/](load-setup|atomic-file|progress|jobs[\\/](encode-recording|receipts))\.ts$/ },
];

const common: UserConfig = {
  platform: 'neutral',
  target: 'node20',
  clean: ['dist/*.js', 'dist/*.d.ts'],
  logLevel: 'warn',
  checks: { pluginTimings: false },
};

const licenceOf = (name: string): string =>
  `node_modules/${name}/${readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file)) ?? 'README.md'}`;

export const libraryBuild: UserConfig = {
  ...common,
  entry: { node: 'cli/library.ts', browser: 'library/index.ts' },
  deps: { neverBundle: [/^node:/] },
};

export default defineConfig([
  libraryBuild,
  {
    ...common,
    entry: { pitchpatch: 'cli/main.ts' },
    platform: 'node',
    fixedExtension: false,
    dts: false,
    deps: { alwaysBundle: (id) => IN_THE_COMMAND.includes(id.split('/')[0]), onlyBundle: IN_THE_COMMAND },
    // Their ES builds, from which the bundler can leave out what we do not use.
    inputOptions: { resolve: { mainFields: ['module', 'main'] } },
    outputOptions: { codeSplitting: { groups: CHUNKS } },
    alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') },
    copy: IN_THE_COMMAND.map((name) => ({ from: licenceOf(name), to: 'dist/licences', rename: `${name}.txt` })),
  },
]);
