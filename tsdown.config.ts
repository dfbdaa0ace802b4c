import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: { pitchpatch: 'cli/main.ts', node: 'cli/library.ts', browser: 'nodes/library.ts' },
  platform: 'neutral',
  target: 'node20',
  deps: { neverBundle: [/^node:/] },
  dts: { entry: ['cli/library.ts', 'nodes/library.ts'] },
  clean: ['dist/*.js', 'dist/*.d.ts'],
  logLevel: 'warn',
  checks: { pluginTimings: false },
});
