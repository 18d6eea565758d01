import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 100;
const MODULE = /\.[cm]?[jt]s$/i;
const LOCAL_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.json', '/index.ts', '/index.js'];

/** The files, and every path that their relative imports could mean, whether or not it exists yet. */
export function withImports(files: readonly string[]): string[] {
  const found = new Set(files.map((file) => resolve(file)));
  for (const file of found) {
    for (const [, path = ''] of MODULE.test(file) ? textOf(file).matchAll(LOCAL_IMPORT) : []) {
      const target = resolve(dirname(file), path);
      for (const ending of ENDINGS) found.add(target + ending);
      found.add(target.replace(/\.([cm]?)js$/, '.$1ts'));
    }
  }
  return [...found];
}

/**
 * Resolves once one of the files has changed and then stayed as it is for a moment. It looks at paths and not at open
 * files, so it follows an editor that saves by renaming, and works on any file system.
 */
export async function nextChange(files: readonly string[]): Promise<void> {
  const look = (): string => files.map(fingerprintOf).join();
  const before = look();
  for (let last = before; ;) {
    await sleep(POLL_MS, undefined, { ref: false });
    const now = look();
    if (now !== before && now === last) return;
    last = now;
  }
}

function fingerprintOf(file: string): string {
  try {
    const status = statSync(file, { throwIfNoEntry: false });
    return status?.isFile() ? `${status.ino} ${status.size} ${status.ctimeMs}` : '';
  } catch {
    return '';
  }
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
