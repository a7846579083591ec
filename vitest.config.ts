import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous on purpose: these end a hang, and measure nothing.
    testTimeout: 180_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 }, requireAssertions: true },
    setupFiles: ['test/support/setup.ts'],
    isolate: false,
    maxWorkers: 2,
  },
});
