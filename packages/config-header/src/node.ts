import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '@rtos/core';
import type { ConfigHeader, HeaderOptions } from './header';
import { HEADER_LIMITS } from './limits';
import type { IncludeReader } from './preprocessor/includes';
import { readConfigHeader } from './read';

export interface HeaderFileOptions extends Pick<HeaderOptions, 'defines'> {
  /** As GCC's `-I`, in order. */
  readonly includeFolders?: readonly string[];
}

const CHUNK_BYTES = 1 << 16;
const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder, not a header.',
  EACCES: 'There is no permission to read this file.',
};

/** Reads a header from disk, following the includes that lie beside it or in `includeFolders`. */
export function readConfigHeaderFile(
  path: string,
  { defines, includeFolders = [] }: HeaderFileOptions = {},
): ConfigHeader {
  const header = readConfigHeader(readBounded(path), {
    path,
    defines,
    readInclude: includeReader(path, includeFolders),
  });
  const absent = includeFolders.filter((folder) => kindOf(folder) !== 'folder');
  const warnings = absent.map((folder) => ({
    code: 'missing-include',
    message: `-I ${folder} is not a folder.`,
  }));
  return { ...header, warnings: [...warnings, ...header.warnings] };
}

/** The header's own folder is searched last, since it is on the include path of any build that uses it. */
function includeReader(header: string, includeFolders: readonly string[]): IncludeReader {
  const folders = [...includeFolders, dirname(header)];
  // Each file keeps the first path that it was found under, so that `#pragma once` knows it again.
  const paths = new Map([[resolve(header), header]]);
  const foundIn = new Map<string, number>();
  return ({ name, angled, next, from }) => {
    const portable = name.replaceAll('\\', '/');
    const onPath = folders.slice(next ? (foundIn.get(from) ?? -1) + 1 : 0);
    for (const folder of angled || next ? onPath : [dirname(from), ...onPath]) {
      const candidate = isAbsolute(portable) ? portable : join(folder, portable);
      const path = paths.get(resolve(candidate)) ?? candidate;
      if (kindOf(path) !== 'file' || (next && path === from)) continue;
      paths.set(resolve(path), path);
      foundIn.set(path, folders.indexOf(folder));
      return { path, bytes: readBounded(path) };
    }
    return undefined;
  };
}

/** A device or a pipe is neither kind, so an include never waits on one. */
function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

/** Stops just past the size limit, so that the reader can refuse a file of any size at once. */
function readBounded(path: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let total = 0; total <= HEADER_LIMITS.fileBytes;) {
      const length = readSync(descriptor, buffer);
      if (length === 0) break;
      chunks.push(buffer.slice(0, length));
      total += length;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(READ_FAILURES[code] ?? `The file cannot be read: ${message}.`, { file: path });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
