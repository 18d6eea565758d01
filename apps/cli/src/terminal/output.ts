// Writes are synchronous, so a long log cannot pile up in memory, and nothing is lost when the process ends at once.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const FLUSH_LENGTH = 1 << 16;

let waits = 0;

/** How often a write has had to wait for its reader. */
export const outputWaits = (): number => waits;

function writeAll(descriptor: 1 | 2, text: string): void {
  // The stream converts for a Windows console, and is synchronous on every terminal.
  if (isatty(descriptor)) return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  for (let bytes = Buffer.from(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has seen enough, as `head` does.
      if (code === 'EPIPE') process.exit();
      if (code !== 'EAGAIN') throw error;
      waits++;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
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
