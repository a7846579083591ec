import { defineConfig } from 'vite';
import { notices } from './scripts/notices.ts';

const licences = notices();

/** The command line, its worker and the library, bundled so that they start quickly. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  plugins: [licences.collect(), licences.emit],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      checks: { ineffectiveDynamicImport: false },
      input: { xlens: 'src/cli/main.ts', worker: 'workers/node-analysis.ts', index: 'src/index.ts' },
      // One flat folder: any chunk can find worker.js and ../site from its own URL.
      output: {
        // Less to parse at every start. Names stay, for the sake of stack traces.
        minify: { mangle: false },
        entryFileNames: '[name].js',
        chunkFileNames: '[name]-[hash].js',
        // Node takes longer to open a module than to parse one, so what most commands need goes into one file.
        codeSplitting: { groups: [{ name: 'core', minShareCount: 8 }] },
      },
    },
  },
});
