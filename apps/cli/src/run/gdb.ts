import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { InputError, type Variation } from '@rtos/core';
import { GdbSession, isFirmware } from '@rtos/firmware';
import { createSystem, type System } from '@rtos/system';
import { printable } from '@rtos/text';
import { loadDesign } from '../design/load';
import { findingText } from '../report/findings';
import { printError, printRaw } from '../terminal/output';
import { shortPath } from '../terminal/paths';
import { consoleText } from './firmware';
import type { RunOptions } from './options';
import { RangeChooser } from './ranges';

const LOOPBACK = '127.0.0.1';
/** They report on one run from start to end, and a debugger makes many. */
const REPORT_OPTIONS = ['log', 'json', 'bare', 'strict', 'realtime', 'trace', 'traceLast'] as const;
const ENDLESS_CYCLES = 2 ** 52;

/** Waits for one GDB on loopback, and serves it until it leaves. */
export async function serveGdb(name: string, port: number, options: RunOptions): Promise<void> {
  const clash = REPORT_OPTIONS.find((option) => options[option] !== undefined);
  if (clash)
    throw new InputError(
      `--gdb runs only as GDB tells it to, so it cannot go with --${clash.replace('Last', '-last')}.`,
    );
  const { design, file } = await loadDesign(name, options);
  if (!isFirmware(design))
    throw new InputError('Only compiled firmware has instructions for GDB to debug.', { file });

  const { replay } = options;
  const explore = replay === undefined ? undefined : await import('@rtos/explore');
  const duration = options.for ?? ENDLESS_CYCLES;
  const variationOf = (): Variation =>
    explore?.replayToken(replay as string) ?? new RangeChooser(options.work);
  const createRun = (): System => createSystem(design, { duration, variation: variationOf() });
  const { settings, duration: endAt } = createRun();

  const socket = await firstConnection(port, (listening) =>
    printError(
      printable(`${shortPath(file)} waits at reset. In GDB: target remote ${LOOPBACK}:${listening}`),
    ),
  );
  const session = new GdbSession({
    createRun,
    endAt,
    send: (bytes) => socket.write(bytes),
    breathe: () => setImmediate(),
    printed: (text) => printRaw(consoleText(text)),
    describe: (finding) => findingText(finding, settings.cpuClockHz),
  });
  socket.setNoDelay();
  socket.on('data', (bytes) => session.receive(bytes));
  for (const event of ['close', 'error']) socket.on(event, () => session.close());
  await session.ended.finally(() => socket.end().unref());
}

function firstConnection(port: number, onListening: (port: number) => void): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => {
      server.close();
      resolve(socket);
    });
    server.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        new InputError(
          `Cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}. --gdb 0 picks a free one.`,
        ),
      ),
    );
    server.listen(port, LOOPBACK, () => onListening((server.address() as AddressInfo).port));
  });
}
