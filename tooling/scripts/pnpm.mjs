// Runs the pinned pnpm through npx, so that Node and npm are all that a machine needs.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cliPath = fileURLToPath(new URL('../../apps/cli/dist/rtos.js', import.meta.url));
const { packageManager } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** Exits if pnpm fails. With `quiet`, its output goes to stderr, which keeps stdout for the CLI. */
export function pnpm(words, { quiet = false } = {}) {
  const { status } = spawnSync('npx', ['-y', packageManager, ...words], {
    cwd: root,
    stdio: ['ignore', quiet ? 2 : 1, 2],
    shell: process.platform === 'win32',
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' },
  });
  if (status !== 0) process.exit(status ?? 1);
}

export function installAndBuild() {
  pnpm(['install', '--frozen-lockfile', '--reporter=silent'], { quiet: true });
  pnpm(['run', 'build'], { quiet: true });
}
