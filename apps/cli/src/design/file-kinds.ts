import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '@rtos/core';
import { startOf } from '../files';

const MODULE_EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];
const ELF_EXTENSIONS = ['.elf', '.axf', '.out', '.o'];
const IMAGE_EXTENSIONS = ['.hex', '.bin', '.srec', '.s19', '.uf2'];
const ELF_MAGIC = '\x7fELF';

const hasExtension = (file: string, extensions: readonly string[]): boolean =>
  extensions.includes(extname(file).toLowerCase());

export const isModule = (file: string): boolean => hasExtension(file, MODULE_EXTENSIONS);

/** By its name or, for a name that says nothing, by its first bytes. */
export function isElfFile(file: string): boolean {
  if (hasExtension(file, ELF_EXTENSIONS)) return true;
  if (isModule(file) || hasExtension(file, ['.yaml', '.yml', '.json'])) return false;
  // To look into a pipe would take its first bytes away.
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  if (String.fromCharCode(...startOf(file, ELF_MAGIC.length)) === ELF_MAGIC) return true;
  if (!hasExtension(file, IMAGE_EXTENSIONS)) return false;
  throw new InputError(
    'A flash image has no symbols. Give the .elf, .axf or .out file that it was made from.',
    { file },
  );
}
