import { CError } from '../diagnostics';

/** An `#include` that wants its file. */
export interface IncludeRequest {
  readonly name: string;
  /** Written `<name>`, so the including file's folder is not searched. */
  readonly angled: boolean;
  /** An `#include_next`, which searches on from the folder where the including file was found. */
  readonly next: boolean;
  /** The path of the including file. */
  readonly from: string;
}

export interface IncludedFile {
  /** Names the file in messages and for `#pragma once`, and is the `from` of its own includes. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** Gives the file, or undefined where there is none. */
export type IncludeReader = (request: IncludeRequest) => IncludedFile | undefined;

const FILE_NAME = /^(?:"([^"]+)"|<([^>]+)>)/;

export function startsWithFileName(text: string): boolean {
  return FILE_NAME.test(text);
}

export function parseFileName(text: string): Pick<IncludeRequest, 'name' | 'angled'> {
  const [, quoted, angled] = FILE_NAME.exec(text) ?? [];
  const name = quoted ?? angled;
  if (name === undefined) throw new CError('a file name in quotes or angle brackets must follow');
  return { name, angled: quoted === undefined };
}
