// Builds the CLI when npm installs this repository from git. npm runs it twice, and the pnpm install inside runs it again.
import { existsSync } from 'node:fs';
import { cliPath, installAndBuild } from './pnpm.mjs';

const calledByPnpm = process.env.npm_config_user_agent?.startsWith('pnpm');
if (!calledByPnpm && !existsSync(cliPath)) installAndBuild();
