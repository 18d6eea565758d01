// Packs every package and the CLI into a folder: `tarballs`, or the one that is named.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installAndBuild, pnpm, root } from './pnpm.mjs';

const folder = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : join(root, 'tarballs');
installAndBuild();
pnpm(
  ['--filter=./packages/*', '--filter=@rtos/cli', '--reporter=silent', 'pack', '--pack-destination', folder],
  { quiet: true },
);
console.log(
  `${readdirSync(folder).filter((file) => file.endsWith('.tgz')).length} tarballs are in ${folder}`,
);
