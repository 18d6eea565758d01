import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const packages = fileURLToPath(new URL('../../packages', import.meta.url));
const mayCompile = process.env.CI || !spawnSync('arm-none-eabi-gcc', ['--version']).error;

export default {
  // Tests import other packages' sources, so they need no build and coverage counts `src`.
  resolve: {
    alias: [
      { find: /^@rtos\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@rtos\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ['{packages,apps,tooling,docs}/**/*.test.{ts,tsx}'],
    // A new project's own test knows nothing of skipping.
    exclude: ['**/node_modules/**', '**/dist/**', ...(mayCompile ? [] : ['apps/cli/templates/c/**'])],
    setupFiles: [fileURLToPath(new URL('seed.mjs', import.meta.url))],
    // CI keeps a core spare, as the tests of the watchdog go by the wall clock.
    maxWorkers: process.env.CI ? undefined : '100%',
    testTimeout: 300_000,
    hookTimeout: 300_000,
    coverage: { include: ['packages/*/src/**', 'apps/*/src/**'] },
  },
};
