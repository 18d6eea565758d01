import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '@rtos/core';
import { formatCount } from '@rtos/text';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
};

/** Why the file system refused, as a clause. */
export function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Turns what the file system throws into bad input that names the file. */
export function withFile<Result>(verb: 'read' | 'write', file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError(`Cannot ${verb} it: ${reasonFor(error)}.`, { file });
  }
}

export function readBytes(file: string, mostBytes: number): Uint8Array {
  return withFile('read', file, () => {
    const { size } = statSync(file);
    if (size <= mostBytes) return readIfRoom(file, size);
    throw new InputError(`It has ${formatCount(size)} bytes, and the most is ${formatCount(mostBytes)}.`, {
      file,
    });
  });
}

function readIfRoom(file: string, size: number): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    throw new InputError(`It has ${formatCount(size)} bytes, and there is not the memory to read them.`, {
      file,
    });
  }
}

export function isOutOfMemory(error: unknown): boolean {
  const { message = '', code } = (error ?? {}) as NodeJS.ErrnoException;
  return code === 'ERR_MEMORY_ALLOCATION_FAILED' || /^Array buffer allocation failed/.test(message);
}

/** Up to `length` bytes from the start of a file. */
export function startOf(file: string, length: number): Uint8Array {
  return withFile('read', file, () => {
    const bytes = new Uint8Array(length);
    const descriptor = openSync(file, 'r');
    try {
      return bytes.subarray(0, readSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
  });
}

/** A file that is written beside its place and moved there when it is whole, so a failure leaves an old one as it was. */
export class AtomicFile {
  private readonly descriptor: number;
  /** Undefined for a device or a pipe, which cannot be replaced. */
  private readonly move: { from: string; to: string } | undefined;
  private readonly discard = (): void => this.move && rmSync(this.move.from, { force: true });

  constructor(private readonly file: string) {
    const existing = existsSync(file) ? statSync(file) : undefined;
    const to = existing?.isFile() ? realpathSync(file) : file;
    const move =
      !existing || existing.isFile()
        ? { from: `${to}.${crypto.randomUUID().slice(0, 8)}.part`, to }
        : undefined;
    this.move = move;
    this.descriptor = withFile('write', file, () =>
      openSync(move?.from ?? file, move ? 'wx' : 'w', existing?.mode),
    );
    process.once('exit', this.discard);
  }

  write(data: Uint8Array | string): void {
    withFile('write', this.file, () => writeFileSync(this.descriptor, data));
  }

  /** Puts it in its place. Without this, it is removed as the process ends. */
  commit(): void {
    withFile('write', this.file, () => {
      closeSync(this.descriptor);
      if (this.move) renameSync(this.move.from, this.move.to);
    });
    process.off('exit', this.discard);
  }
}
