import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Generous, because no test measures speed: a time-out only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
