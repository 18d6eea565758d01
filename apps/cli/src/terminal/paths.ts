import { isAbsolute, relative } from 'node:path';

/** A path as short as it can be given from the current folder. */
export function shortPath(file: string): string {
  const near = isAbsolute(file) ? relative('.', file) : file;
  return near !== '' && !(isAbsolute(file) && near.startsWith('..')) ? near : file;
}
