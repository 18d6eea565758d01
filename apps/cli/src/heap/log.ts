import { closeSync, openSync, readSync } from 'node:fs';
import type { Layout } from '@rtos/core';
import { type AllocationLog, readAllocationLog } from '@rtos/heap-lab';
import { withFile } from '../files';
import type { LogCommandOptions } from './options';

const CHUNK_BYTES = 1 << 16;
const STANDARD_INPUT = 0;
const RETRY_MS = 5;

export function loadLog(
  file: string,
  { pattern, sizes, base }: LogCommandOptions,
  layout: Layout,
): AllocationLog {
  const path = file === '-' ? 'standard input' : file;
  return withFile('read', path, () =>
    readAllocationLog(chunksOf(file), {
      path,
      patterns: pattern,
      sizes,
      base: base && (Number(base) as 10 | 16),
      layout,
    }),
  );
}

function* chunksOf(file: string): Iterable<Uint8Array> {
  const descriptor = file === '-' ? STANDARD_INPUT : openSync(file, 'r');
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    for (let length; (length = readSome(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** A pipe may have nothing yet, and on Windows its end is an error. */
function readSome(descriptor: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
