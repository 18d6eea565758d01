import { installAndBuild, pnpm } from './pnpm.mjs';

installAndBuild();
pnpm(['exec', 'vitest', 'run', ...process.argv.slice(2)]);
