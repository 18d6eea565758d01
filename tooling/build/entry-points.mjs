import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The source files behind what a package's manifest exports. */
export function entryPointsOf(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.values(exports).flatMap((target) =>
    target.default ? [target.default.replace('./dist/', 'src/').replace(/\.js$/, '.ts')] : [],
  );
}
