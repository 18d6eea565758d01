import { cpSync, existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VENDOR = fileURLToPath(new URL('vendor', import.meta.url));
/** Not yet package.json, which tools would take for a part of the CLI's own package. */
const MANIFEST = 'manifest.json';

/** The packages that the build copied into the CLI, without their scope. */
export function vendoredPackages(): string[] {
  return readdirSync(VENDOR).filter((name) => existsSync(join(VENDOR, name, MANIFEST)));
}

export function copyVendored(target: string): void {
  cpSync(VENDOR, target, { recursive: true });
  for (const name of vendoredPackages())
    renameSync(join(target, name, MANIFEST), join(target, name, 'package.json'));
}
