// Writes are synchronous, so a long log cannot pile up in memory, and nothing is lost when the process ends at once.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { reasonFor } from '../files';

/** The exit code of bad input. */
const BAD_OUTPUT = 2;
const FLUSH_LENGTH = 1 << 16;

let waits = 0;

/** How often a write has had to wait for its reader. */
export const outputWaits = (): number => waits;

function writeAll(descriptor: 1 | 2, text: string | Uint8Array): void {
  // The stream converts for a Windows console, and is synchronous on every terminal.
  if (isatty(descriptor)) return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  for (let bytes = Buffer.from(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has seen enough, as `head` does.
      if (code === 'EPIPE') process.exit();
      if (code !== 'EAGAIN') return failToWrite(descriptor, error);
      waits++;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** It ends the process at once, since the write may be a subscriber's, whose errors go nowhere. */
function failToWrite(descriptor: 1 | 2, error: unknown): never {
  if (descriptor === 1) printError(`error: Cannot write to standard output: ${reasonFor(error)}.`);
  return process.exit(BAD_OUTPUT);
}

/** Exactly these bytes. */
export function printRaw(data: string | Uint8Array): void {
  writeAll(1, data);
}

export function print(text: string = ''): void {
  writeAll(1, `${text}\n`);
}

export function printError(text: string): void {
  writeAll(2, `${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Prints many lines in few writes. */
export class LinePrinter {
  private waiting: string = '';

  add(line: string): void {
    this.waiting += `${line}\n`;
    if (this.waiting.length >= FLUSH_LENGTH) this.flush();
  }

  flush(): void {
    writeAll(1, this.waiting);
    this.waiting = '';
  }
}

/** Sends what a design prints to stderr, so that stdout holds only our own output. */
export function divertConsole(): void {
  process.stdout.write = isatty(1) ? process.stdout.write : process.stderr.write.bind(process.stderr);
}
