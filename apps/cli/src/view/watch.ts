import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { decodeText } from '@rtos/text';

const POLL_MS = 100;
const MODULE = /\.[cm]?[jt]s$/i;
const LOCAL_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;
const ELF_NAME = /['"]([^'"\n]+\.(?:elf|axf))['"]/g;
const SCENARIO = /\.(?:ya?ml|json)$/i;
const FIRMWARE = /\bfirmware"?\s*:\s*['"]?([^'"\n#,}]*[^'"\s#,}])/g;
const C_FILE = /\.(?:[ch](?:pp|xx|c|h)?|inc|def)$/i;
const C_SOURCE = /\.c\w*$/i;
/** A name may be given by a macro, so those in definitions count too. */
const INCLUDE = /^[ \t]*#[ \t]*(?:include\w*|define[ \t]+\w+)[ \t]*["<]([^">\n]+\.\w+)[">]/gm;
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.json', '/index.ts', '/index.js'];

/** The files, and every path that their imports and includes could mean, whether or not it exists yet. */
export function withDependencies(files: readonly string[], includeFolders: readonly string[] = []): string[] {
  const found = new Set(files.map((file) => resolve(file)));
  const folders = [...includeFolders, ...files.map(dirname)];
  for (const file of found) for (const path of dependenciesOf(file, folders)) found.add(resolve(path));
  return [...found];
}

function dependenciesOf(file: string, includeFolders: readonly string[]): string[] {
  const named = (pattern: RegExp): string[] =>
    Array.from(textOf(file).matchAll(pattern), ([, path = '']) => path);
  const beside = (path: string): string => resolve(dirname(file), path);
  if (SCENARIO.test(file)) return named(FIRMWARE).map(beside);
  if (MODULE.test(file)) {
    const targets = named(LOCAL_IMPORT).map(beside);
    const imports = targets.flatMap((target) => [
      ...ENDINGS.map((ending) => target + ending),
      target.replace(/\.([cm]?)js$/, '.$1ts'),
    ]);
    return [...imports, ...named(ELF_NAME).flatMap((path) => [path, beside(path)])];
  }
  if (!C_FILE.test(file)) return [];
  const names = [...named(INCLUDE), ...(C_SOURCE.test(file) ? ['FreeRTOSConfig.h'] : [])];
  return names.flatMap((name) =>
    [dirname(file), ...includeFolders].map((folder) => resolve(folder, name.replaceAll('\\', '/'))),
  );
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
    return statSync(file).isFile() ? decodeText(readFileSync(file)) : '';
  } catch {
    return '';
  }
}
