// Semihosting and the ITM are the core's own. The other ways out are found here, and no text is shown twice: a function that
// is handed text counts only if nothing came out while it ran.
import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { WordWatch } from '../machine/word-watch';
import { looksLikeText, TextRegisters } from './text-registers';

const MOST_BYTES_A_CALL = 1 << 20;
const RTT = { buffer: 28, size: 32, writeOffset: 36, readOffset: 40 } as const;

interface Writer {
  readonly names: readonly string[];
  /** Which arguments give the file, the bytes and their number. */
  readonly file?: number;
  readonly bytes: number;
  readonly length: number;
}

const WRITERS: readonly Writer[] = [
  { names: ['_write', '__write', '__sys_write'], file: 0, bytes: 1, length: 2 },
  // These leave the sending to an interrupt or to DMA, which never comes.
  { names: ['HAL_UART_Transmit_IT', 'HAL_UART_Transmit_DMA'], bytes: 1, length: 2 },
  { names: ['CDC_Transmit_FS', 'CDC_Transmit_HS'], bytes: 0, length: 1 },
];

export function findConsole(machine: Machine): TextRegisters {
  const registers = new TextRegisters(machine);
  machine.peripherals.listeners.push(registers);
  for (const writer of WRITERS)
    for (const name of writer.names) watchWriter(machine, registers, name, writer);
  const rtt = machine.image.addressOf('_SEGGER_RTT');
  if (rtt !== undefined && machine.memory.kindAt(rtt, RTT.readOffset + 4) === 'ram') drainRtt(machine, rtt);
  return registers;
}

function watchWriter(machine: Machine, registers: TextRegisters, name: string, writer: Writer): void {
  const { image, traps, memory, console } = machine;
  const address = image.addressOf(name);
  if (address === undefined) return;
  traps.watch(address, () => {
    const [start, length] = [machine.argument(writer.bytes), machine.argument(writer.length)];
    const isStandard = writer.file === undefined || [1, 2].includes(machine.argument(writer.file));
    if (!isStandard || length === 0 || length > MOST_BYTES_A_CALL || !memory.kindAt(start, length)) return;
    const [bytes, { byteCount }] = [memory.bytes(start, length).slice(), console];
    if (writer.file === undefined && (!looksLikeText(bytes) || registers.isDrivenByInterrupt)) return;
    traps.afterReturn(() => {
      if (console.byteCount > byteCount || registers.adoptWriterOf(bytes) || registers.isDrivenByInterrupt)
        return;
      machine.assume({ kind: 'console', text: `what is given to ${name} is console text` });
      console.write(bytes);
    });
  });
}

/** Reads SEGGER's first up-buffer whenever its write offset moves, as a probe would. */
function drainRtt({ core, memory, console }: Machine, block: Address): void {
  new WordWatch(core).add(block + RTT.writeOffset, (end) => {
    const [buffer, size, start] = [RTT.buffer, RTT.size, RTT.readOffset].map((offset) =>
      memory.read(block + offset),
    ) as [number, number, number];
    if (start === end || start >= size || end >= size || !memory.kindAt(buffer, size)) return;
    const ring = memory.bytes(buffer, size);
    console.write(ring.subarray(start, end > start ? end : size));
    if (end < start) console.write(ring.subarray(0, end));
    memory.write(block + RTT.readOffset, end);
  });
}
