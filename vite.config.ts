import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

/** The static site. Every URL in it is relative, so it works from any sub-path. */
export default defineConfig({
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: { outDir: 'dist/site', target: 'es2022', chunkSizeWarningLimit: 2000, reportCompressedSize: false },
});
