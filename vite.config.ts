import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type Rolldown } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { notices } from './scripts/notices.ts';

const licences = notices(['workbox-core', 'workbox-precaching', 'workbox-routing', 'workbox-strategies']);

/** Has the browser itself see to it that no request leaves the site. */
const stayHome: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: {
        'http-equiv': 'Content-Security-Policy',
        content: "connect-src 'self' data: blob:; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'",
      },
    },
  ],
};

const stillZoom: Plugin = {
  name: 'zoom-without-animation',
  enforce: 'pre',
  resolveId: (id, importer) =>
    /^d3-(transition|interpolate)$/.test(id) && importer?.includes('d3-zoom')
      ? fileURLToPath(new URL('src/app/canvas/view/no-transitions.ts', import.meta.url))
      : undefined,
};

const offline = VitePWA({
  // A new version waits for the user's word, so that it never takes the place of the old one in the middle of a lecture.
  registerType: 'prompt',
  injectRegister: false,
  manifest: {
    name: 'xlens',
    short_name: 'xlens',
    theme_color: '#4a3fb5',
    icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
  },
  workbox: {
    clientsClaim: true,
    globPatterns: ['**/*.{html,js,css,svg,txt}'],
    navigateFallback: null,
    ignoreURLParametersMatching: [/./],
  },
});

/**
 * Every view reads a circuit and runs the ladder. Left alone, the bundler cuts the code for those into thirty files, by
 * which other jobs share each part, and small files compress badly. A group takes along all that its module imports.
 */
const workerChunks: Rolldown.CodeSplittingGroup[] = [
  { name: 'host', test: /src[\\/]jobs[\\/]host\.ts$/ },
  { name: 'read', test: /src[\\/]formats[\\/]read\.ts$/ },
  { name: 'ladder', test: /src[\\/]jobs[\\/]table[\\/]ladder\.ts$/ },
];

/** The static site. Every URL in it is relative, so it works from any sub-path. */
export default defineConfig({
  base: './',
  plugins: [react(), stillZoom, stayHome, licences.collect(), licences.emit, offline],
  worker: {
    format: 'es',
    plugins: () => [licences.collect()],
    rolldownOptions: { output: { codeSplitting: { groups: workerChunks } } },
  },
  build: { outDir: 'dist/site', target: 'es2022', chunkSizeWarningLimit: 2000, reportCompressedSize: false },
  logLevel: 'warn',
});
