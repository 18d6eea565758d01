// A debugger would give the program the host's files and commands. Here it gets the console, the simulated clock and exit.
import type { Address, Cycles, Settings } from '@rtos/core';
import type { Core } from '@rtos/thumb';
import type { ChipMemory } from '../machine/chip-memory';
import type { Console } from './console';

export const SEMIHOSTING_BREAKPOINT = 0xab;

const SYS = {
  OPEN: 0x01,
  CLOSE: 0x02,
  WRITEC: 0x03,
  WRITE0: 0x04,
  WRITE: 0x05,
  READ: 0x06,
  ISERROR: 0x08,
  ISTTY: 0x09,
  SEEK: 0x0a,
  FLEN: 0x0c,
  CLOCK: 0x10,
  TIME: 0x11,
  ERRNO: 0x13,
  GET_CMDLINE: 0x15,
  HEAPINFO: 0x16,
  EXIT: 0x18,
  EXIT_EXTENDED: 0x20,
  ELAPSED: 0x30,
  TICKFREQ: 0x31,
} as const;

const APPLICATION_EXIT = 0x2_0026;
const FAILED = -1;
const EACCES = 13;
const MOST_STRING_BYTES = 1 << 20;
const CONSOLE_HANDLE = 1;
const FEATURES_HANDLE = 3;
/** `SHFB`, and then the bit that says an exit may carry a code. */
const FEATURES = Uint8Array.of(0x53, 0x48, 0x46, 0x42, 0b1);

interface Host {
  readonly core: Core;
  readonly memory: ChipMemory;
  readonly console: Console;
  readonly now: Cycles;
  readonly cpu: { readonly settings: Settings; stall(cycles: Cycles): boolean };
  exit(code: number): void;
}

export class Semihosting {
  private featuresRead: number = 0;

  constructor(private readonly host: Host) {}

  /** Serves the request at the BKPT where the core stands. */
  serve(): void {
    const { core, cpu } = this.host;
    core.r[0] = this.answer(core.r[0] as number, core.r[1] as Address);
    core.skipInstruction();
    cpu.stall(1);
  }

  private answer(operation: number, block: Address): number {
    const { memory, console, now, cpu } = this.host;
    const field = (index: number): number => memory.peek(block + 4 * index) ?? 0;
    switch (operation) {
      case SYS.OPEN:
        return this.open(memory.textAt(field(0), Math.min(field(2), MOST_STRING_BYTES)));
      case SYS.WRITEC:
        return this.write(CONSOLE_HANDLE, block, 1);
      case SYS.WRITE0:
        console.write(memory.bytesBeforeNul(block, MOST_STRING_BYTES));
        return 0;
      case SYS.WRITE:
        return this.write(field(0), field(1), field(2));
      case SYS.READ:
        return this.read(field(0), field(1), field(2));
      case SYS.CLOSE:
        return 0;
      case SYS.SEEK:
        this.featuresRead = field(1);
        return 0;
      case SYS.ISERROR:
        return (field(0) | 0) < 0 ? 1 : 0;
      case SYS.ISTTY:
        return field(0) === FEATURES_HANDLE ? 0 : 1;
      case SYS.FLEN:
        return field(0) === FEATURES_HANDLE ? FEATURES.length : 0;
      case SYS.CLOCK:
        return Math.floor((100 * now) / cpu.settings.cpuClockHz);
      case SYS.TIME:
        return Math.floor(now / cpu.settings.cpuClockHz);
      case SYS.ELAPSED:
        return this.give(block, [now % 2 ** 32, Math.floor(now / 2 ** 32)]);
      case SYS.TICKFREQ:
        return cpu.settings.cpuClockHz;
      case SYS.ERRNO:
        return EACCES;
      case SYS.GET_CMDLINE:
        return this.give(block + 4, [0]) || this.put(field(0), Uint8Array.of(0));
      case SYS.HEAPINFO:
        // Zeros leave the C library to the linker's layout.
        return this.give(field(0), [0, 0, 0, 0]);
      case SYS.EXIT:
        this.host.exit(block === APPLICATION_EXIT ? 0 : 1);
        return 0;
      case SYS.EXIT_EXTENDED:
        this.host.exit(field(0) === APPLICATION_EXIT ? field(1) : 1);
        return 0;
      default:
        return FAILED;
    }
  }

  private open(name: string): number {
    if (name === ':tt') return CONSOLE_HANDLE;
    this.featuresRead = 0;
    return name === ':semihosting-features' ? FEATURES_HANDLE : FAILED;
  }

  /** Gives how many bytes were not written. Handle 2 is for programs that take standard error to be open. */
  private write(handle: number, address: Address, length: number): number {
    const { memory, console } = this.host;
    if (length === 0 || handle >= FEATURES_HANDLE || memory.kindAt(address, length) === undefined)
      return length;
    console.write(memory.bytes(address, length));
    return 0;
  }

  /** Gives how many bytes were not read. The console has no input. */
  private read(handle: number, address: Address, length: number): number {
    const bytes = FEATURES.subarray(this.featuresRead, this.featuresRead + length);
    if (handle !== FEATURES_HANDLE || this.put(address, bytes) === FAILED) return length;
    this.featuresRead += bytes.length;
    return length - bytes.length;
  }

  private give(address: Address, words: readonly number[]): number {
    return this.put(address, new Uint8Array(Uint32Array.from(words).buffer));
  }

  private put(address: Address, bytes: Uint8Array): number {
    const { memory } = this.host;
    if (memory.kindAt(address, bytes.length) !== 'ram') return FAILED;
    memory.bytes(address, bytes.length).set(bytes);
    return 0;
  }
}
