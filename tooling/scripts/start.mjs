import { spawnSync } from 'node:child_process';
import { cliPath, installAndBuild } from './pnpm.mjs';

installAndBuild();
const words = process.argv.length > 2 ? process.argv.slice(2) : ['run', 'deferred-interrupt-c'];
const { status } = spawnSync(process.execPath, [cliPath, ...words], {
  // npm moves to the project's root; file names are meant from where the user typed them.
  cwd: process.env.INIT_CWD,
  env: { ...process.env, RTOS_CHECKOUT: process.cwd() },
  stdio: 'inherit',
});
process.exit(status ?? 1);
