import {
  type Address,
  alignDown,
  cyclesIn,
  type Duration,
  InputError,
  NO_ID,
  type Operation,
  type Steps,
} from '@rtos/core';
import { formatAddress, type Width } from '@rtos/memory';
import { raiseByTimetable, type Rtos } from '@rtos/system';
import type { Machine } from '../machine/machine';
import { type CValue, placeNamed } from '../machine/variables';
import { wordOf } from '../peripherals/bus';
import { conventionOf, encode } from './calling-convention';
import type { Flag } from './handler-trials';
import { functionsNamed, lineNamed } from './lookup';
import type { BoardDevice, BoardInterrupt, Masks, Replacement, SerialInput, Uart } from './options';
import { Receiver } from './receiver';
import { StatusFlags } from './status-flags';
import { numberNamed, watchVariable } from './watch';

/** What surrounds the processor in one run. Whatever takes time or runs firmware needs `yield*`. */
export class Board {
  private readonly lines = new Map<string, number>();
  private readonly statusFlags = new Map<number, StatusFlags>();

  /** @internal */
  constructor(
    /** Its console, memory and registers. */
    readonly machine: Machine,
    /** @internal */
    readonly rtos: Rtos,
  ) {}

  /**
   * Raises an interrupt by a timetable. Its line and its priority are the firmware's.
   *
   * @example board.interrupt('TIM2_IRQHandler', { every: '1ms' });
   */
  interrupt(handler: string, { flags, ...times }: BoardInterrupt): void {
    const { nvic } = this.machine.hardware;
    const irq = this.lineOf(handler);
    if (flags) this.flagsOf(irq).flags = this.bitsOf(flags);
    let hasStarted = times.every === undefined;
    raiseByTimetable(
      this.rtos.kernel,
      { name: handler, ...times },
      nvic.line(irq).handler?.id ?? NO_ID,
      () => {
        // A timer does not run before the firmware has set it up.
        if ((hasStarted ||= nvic.line(irq).enabled)) this.raise(handler);
      },
    );
  }

  /** Makes an interrupt pending now. */
  raise(handler: string): void {
    const irq = this.lineOf(handler);
    this.flagsOf(irq).expectEntry();
    this.machine.hardware.nvic.setPending(irq);
  }

  /** Makes an interrupt come that much later, as at the end of a transfer. Exploring tries the range up to `most`. */
  raiseAfter(handler: string, least: Duration, most?: Duration): Operation {
    const irq = this.lineOf(handler);
    this.flagsOf(irq).expectEntry();
    return this.rtos.raiseAfter(irq, least, most);
  }

  /** Takes processor time, in a function that replaces one of the firmware's. */
  work(least: Duration, most?: Duration): Operation {
    return this.rtos.work(least, most);
  }

  /**
   * Makes a register, or the bits of it in `mask`, read as `value` whatever is written. With a list, each read takes the
   * next value, and the last stays.
   */
  pin(address: Address, value: number | readonly number[], mask: number = 0xffff_ffff): void {
    const { cells, listeners } = this.machine.peripherals;
    const values = [value].flat();
    let reads = 0;
    cells.pin(this.register(address), mask, values[0] ?? 0, values.length > 1);
    if (values.length <= 1) return;
    const beforeLoad = (read: Address): unknown =>
      wordOf(read) === wordOf(address) &&
      reads < values.length &&
      cells.pin(address, mask, values[reads++] as number, true);
    listeners.push({ beforeLoad });
  }

  /**
   * Makes the register at `address` a UART's receiver. With `--realtime`, the first one gets what is typed.
   *
   * @example board.receive(0x40004424, { text: 'help\r', ready: { 0x4000441c: 0x20 }, interrupt: 'USART2_IRQHandler' });
   */
  receive(
    address: Address,
    { text = '', ready = {}, empty = {}, interrupt, at = '100ms', every }: SerialInput,
  ): Uart {
    const { machine } = this;
    const { settings } = this.rtos;
    const line = interrupt === undefined ? undefined : machine.hardware.nvic.line(this.lineOf(interrupt));
    const [readyBits, emptyBits] = [this.bitsOf(ready), this.bitsOf(empty)];
    if (line && readyBits.length + emptyBits.length > 0) this.flagsOf(line.irq).flags ??= [];
    const receiver = new Receiver(machine, {
      register: this.register(address),
      ready: readyBits,
      empty: emptyBits,
      raise: line && (() => line.enabled && !line.pending && this.raise(interrupt as string)),
      firstAt: cyclesIn(at, settings),
      spacing: Math.max(1, cyclesIn(every ?? '1ms', settings)),
      overruns: every !== undefined,
    });
    const uart: Uart = {
      type: (more) => receiver.send(typeof more === 'string' ? new TextEncoder().encode(more) : more),
    };
    uart.type(text);
    machine.keyboard ??= uart.type;
    return uart;
  }

  /** Puts registers of your own at an address. They are accessed as whole words. */
  addDevice(device: BoardDevice): void {
    const { address, size } = device;
    const words = new Map<Address, number>();
    this.machine.memory.addDevice({
      address: this.register(address),
      size,
      readWord: (at) => (device.read?.(at - address) ?? words.get(at) ?? 0) >>> 0,
      afterLoad: (at) => device.afterRead?.(at - address),
      writeWord(at, value, laneMask) {
        words.set(at, (((words.get(at) ?? 0) & ~laneMask) | value) >>> 0);
        device.write?.(at - address, words.get(at) as number);
      },
    });
  }

  /**
   * Runs `body` in place of a function of the firmware. It is given the arguments, and what it returns is the result.
   *
   * @example
   * board.replace('HAL_SPI_Transmit_DMA', function* (spi, data, size) {
   *   yield* board.raiseAfter('DMA1_Channel3_IRQHandler', `${size * 8}us`);
   *   return 0;
   * });
   */
  replace(name: string, body: Replacement): void {
    const { machine } = this;
    let wasCalled = false;
    for (const entry of functionsNamed(machine.image, name)) {
      const convention = conventionOf(machine, entry);
      machine.traps.replace(entry, function* (): Steps {
        const { context } = machine.cpu;
        wasCalled = true;
        const outcome = body(...convention.readArguments());
        const result = typeof outcome === 'object' ? yield* outcome : outcome;
        context.line = undefined;
        convention.finish(Number(result ?? 0));
      });
    }
    machine.atEnd.push(
      () => wasCalled || machine.assume({ kind: 'unused', text: `the board's ${name} was never called` }),
    );
  }

  /** Calls a function of the firmware, from one that replaces another. An object stands for a pointer to its `value`. */
  *call(name: string, ...args: (number | { value: number })[]): Steps<number> {
    const { core, memory, cpu, image } = this.machine;
    const [{ sp }, { context }] = [core, cpu];
    const [entry] = functionsNamed(image, name) as [Address];
    const words = args.map((arg) => {
      if (typeof arg === 'number') return arg;
      memory.write((core.sp = alignDown(core.sp - 4, 8)), arg.value);
      return core.sp;
    });
    context.line = undefined;
    const result = yield* this.machine.call(entry, ...words);
    args.forEach(
      (arg, index) => typeof arg === 'object' && (arg.value = memory.read(words[index] as Address)),
    );
    core.sp = sp;
    return result;
  }

  /** The value of a global variable, or of a part of one such as `motors[1].rpm`. */
  variable(name: string): CValue {
    return this.machine.variable(name);
  }

  setVariable(name: string, value: number): void {
    const { memory, elf } = this.machine;
    const { address, type } = numberNamed(elf, name);
    encode(type, value).forEach((word, index) =>
      memory.write(address + 4 * index, word, Math.min(4, type.sizeBytes) as Width),
    );
  }

  /** Of a variable, or of a part of one. */
  addressOf(name: string): Address {
    const { elf } = this.machine;
    return elf.symbols.named(name)?.address ?? placeNamed(elf, name).address;
  }

  /** The longest that a task may take from becoming ready to waiting again. Only the `model` kernel holds it to that. */
  deadline(task: string, time: Duration): void {
    const { machine } = this;
    machine.deadlines.set(task.slice(0, this.rtos.settings.maxTaskNameLength - 1), time);
    machine.atEnd.push(() => {
      const exists = [...machine.tasks.values()].some(({ name }) => name !== '' && task.startsWith(name));
      if (!exists)
        machine.assume({
          kind: 'unused',
          text: `a deadline is given for "${task}", and there is no such task`,
        });
    });
  }

  /** Logs each change of a variable, as `--watch` does. */
  watch(name: string): void {
    watchVariable(this.machine.elf, name)(this.machine, this.rtos);
  }

  private lineOf(handler: string): number {
    const irq = this.lines.get(handler) ?? lineNamed(this.machine.image, handler);
    this.lines.set(handler, irq);
    this.machine.hardware.nvic.wire(irq);
    return irq;
  }

  private flagsOf(irq: number): StatusFlags {
    const flags = this.statusFlags.get(irq) ?? new StatusFlags(this.machine, irq);
    this.statusFlags.set(irq, flags);
    return flags;
  }

  private bitsOf(masks: Masks): Flag[] {
    return Object.entries(masks).map(([key, mask]) => {
      const address = this.register(Number(key));
      return { address: wordOf(address), mask: (mask << (8 * (address % 4))) >>> 0 };
    });
  }

  private register(address: Address): Address {
    const { memory } = this.machine;
    const problem = registerProblem(address, memory.kindAt(address));
    if (problem) throw new InputError(problem);
    return address;
  }
}

/** Why there can be no register of a board's at an address, if there cannot. */
export function registerProblem(address: Address, memory: string | undefined): string | undefined {
  if (address !== address >>> 0) return `${address} is no address.`;
  if (address >= 0xe000_0000 && address < 0xe004_0000)
    return `${formatAddress(address)} belongs to the core, which is modelled.`;
  if (memory === undefined && (address < 0x2000_0000 || address >= 0x4000_0000)) return undefined;
  return `${formatAddress(address)} is in ${memory === 'flash' ? 'flash' : 'RAM'}, and is no register. A function of the board can set a variable.`;
}
