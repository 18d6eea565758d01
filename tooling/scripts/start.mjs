import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { installAndBuild, root } from './pnpm.mjs';

installAndBuild();
const words = process.argv.length > 2 ? process.argv.slice(2) : ['run', 'deferred-interrupt'];
const { status } = spawnSync(process.execPath, [join(root, 'apps/cli/dist/rtos.js'), ...words], {
  // npm moves to the project's root; file names are meant from where the user typed them.
  cwd: process.env.INIT_CWD,
  stdio: 'inherit',
});
process.exit(status ?? 1);
