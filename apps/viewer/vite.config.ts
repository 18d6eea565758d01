import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { onePage } from './tools/one-page.ts';

const packages = fileURLToPath(new URL('../../packages', import.meta.url));

export default defineConfig({
  base: './',
  plugins: [onePage()],
  resolve: { alias: [{ find: /^@rtos\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  build: {
    assetsInlineLimit: Infinity,
    chunkSizeWarningLimit: 2000,
    modulePreload: false,
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
