import { defineConfig } from 'tsdown';
import { narrowRxjs } from './scripts/narrow-rxjs.ts';

export default defineConfig({
  entry: { pitchpatch: 'cli/main.ts', node: 'cli/library.ts', browser: 'nodes/library.ts' },
  platform: 'neutral',
  target: 'node20',
  // We use a small part of zod, and loading all of it would take a fifth of the start-up time.
  deps: { neverBundle: [/^node:/], alwaysBundle: [/^zod\b/], onlyBundle: ['zod'] },
  copy: [{ from: 'node_modules/zod/LICENSE', to: 'dist', rename: 'zod-licence.txt' }],
  plugins: [narrowRxjs()],
  dts: { entry: ['cli/library.ts', 'nodes/library.ts'] },
  clean: ['dist/*.js', 'dist/*.d.ts'],
  logLevel: 'warn',
  checks: { pluginTimings: false },
});
