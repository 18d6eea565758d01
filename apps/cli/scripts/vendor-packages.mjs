// Copies the built packages that a design needs into the CLI, for `rtos init` to give to a new project.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const WANTED = ['design', 'firmware', 'port-kit', 'scenario', 'toolchain'];
const TARGET = 'dist/vendor';

rmSync(TARGET, { recursive: true, force: true });
const names = new Set(WANTED);
for (const name of names) {
  const source = join('../../packages', name);
  const { scripts, devDependencies, ...manifest } = JSON.parse(
    readFileSync(join(source, 'package.json'), 'utf8'),
  );
  for (const dependency of Object.keys(manifest.dependencies ?? {}).filter((each) =>
    each.startsWith('@rtos/'),
  )) {
    const sibling = dependency.slice('@rtos/'.length);
    manifest.dependencies[dependency] = `file:../${sibling}`;
    names.add(sibling);
  }
  for (const file of manifest.files)
    cpSync(join(source, file), join(TARGET, name, file), { recursive: true });
  writeFileSync(join(TARGET, name, 'manifest.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}
cpSync('../../LICENSE', join(TARGET, 'LICENSE'));
