import { defineConfig } from 'vitest/config';

/** The browser tests of the three main uses: teaching, stepping through frames, and sharing. */
const MAIN_USES = 'calm|classroom|explorer|frames|lessons|seams';

export default defineConfig(({ mode }) => {
  const isQuick = mode === 'quick' && !process.env.XLENS_REQUIRE_ALL;
  if (isQuick) console.log('Skipped: the browser tests of the other views. `npx vitest run test/e2e` runs them all.');
  return {
    test: {
      include: ['test/**/*.test.ts'],
      exclude: isQuick ? [`test/e2e/!(${MAIN_USES}).test.ts`] : [],
      // Generous on purpose: these end a hang, and measure nothing.
      testTimeout: 180_000,
      hookTimeout: 120_000,
      // A browser test can lose a race on a busy machine. The report marks each test that needed its second try.
      retry: process.env.XLENS_REQUIRE_ALL ? 1 : 0,
      expect: { poll: { timeout: 30_000 }, requireAssertions: true },
      setupFiles: ['test/support/setup.ts'],
      isolate: false,
      maxWorkers: 2,
    },
  };
});
