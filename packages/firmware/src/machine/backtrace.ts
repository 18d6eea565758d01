import { type Address, type BacktraceFrame, type SourceLocation } from '@rtos/core';
import type { ElfFile, Frame } from '@rtos/elf';
import { formatAddress } from '@rtos/memory';
import { isExceptionReturn } from '@rtos/thumb';
import type { Image } from '../image/image';
import { HAS_BASIC_FRAME, LR, PC, SP, USES_PROCESS_STACK } from './architecture';
import type { ChipMemory } from './chip-memory';

/** The return address that TypeScript gives a firmware function. No chip has code there. */
export const HOST_RETURN: Address = 0xefff_fff0;

const MOST_FRAMES = 64;
const BL_BYTES = 4;
/** The registers of an exception frame, from its lowest address. xPSR follows. */
const STACKED_REGISTERS = [0, 1, 2, 3, 12, LR, PC];
const FRAME_WAS_ALIGNED = 1 << 9;

/** The C library, FreeRTOS, vendors' drivers and start-up code, by the usual names of their files and folders. */
const LIBRARY_FILE =
  /^rtos\/((board|include)\/|vectors\.S$)|newlib|libgcc|libstdc|picolibc|\/(Drivers\/(CMSIS|STM32)|Middlewares|CMSIS|ASF|pico-sdk|(freertos[-_]kernel|FreeRTOS\/Source))|\/(tasks|queue|list|timers|port|heap_\d|event_groups|stream_buffer|cmsis_\w+|core_cm\w+|portmacro|fsl_\w+|stm32\w+_(hal|ll)(?!_msp|_timebase)\w*)\.[ch]$/i;

export const isUsersFile = ({ file }: SourceLocation): boolean => !LIBRARY_FILE.test(file);

/** The innermost call that the user wrote, or else the innermost of all. */
export function usersFrame(backtrace: readonly BacktraceFrame[]): BacktraceFrame | undefined {
  return backtrace.find(({ source }) => source && isUsersFile(source)) ?? backtrace[0];
}

/** Walks stacks: through inlined calls, out of handlers, and out of functions that TypeScript called. */
export class Unwinder {
  /** The registers at each call from TypeScript that is under way, by its stack pointer. */
  readonly hostCallers: Map<Address, ArrayLike<number> | undefined> = new Map();

  private readonly elf: ElfFile;

  constructor(
    private readonly image: Image,
    private readonly memory: ChipMemory,
  ) {
    this.elf = image.elf;
  }

  /** The frames that are really on the stack, from the innermost. `psp` is for leaving a handler. */
  *frames(innermost: Frame, psp: Address): Iterable<Frame> {
    let frame: Frame | undefined = this.past(innermost, psp);
    for (let count = 0; frame && count < MOST_FRAMES; count++) {
      yield frame;
      const caller: Frame | undefined = this.elf.unwind(frame, (address) =>
        this.memory.peek(address),
      )?.caller;
      frame = caller && this.past(caller, psp);
      // The MPU ports start a task with 0 in LR.
      const pc = frame?.registers[PC];
      if (!pc || this.memory.kindAt(pc) === undefined) return;
    }
  }

  backtrace(frames: Iterable<Frame>): BacktraceFrame[] {
    const calls: BacktraceFrame[] = [];
    let callee: Address | undefined;
    for (const { registers, isCaller } of frames) {
      const address = (registers[PC] as Address) - (isCaller ? 1 : 0);
      const tailCall = isCaller ? this.tailCallBetween(address + 1, callee) : undefined;
      const here = [tailCall ?? [], address].flat().flatMap((each) => this.elf.debug.callsAt(each));
      callee = this.elf.symbols.functionAt(address)?.address;
      // A task's first frame returns to the start of a function that nobody called.
      if (isCaller && this.elf.symbols.functionAt(address + 1)?.name === 'prvTaskExitError') break;
      if (here.length === 0) calls.push({ function: formatAddress(registers[PC] as Address) });
      for (const call of here)
        calls.push({ function: call.function, ...(call.source && { source: call.source }) });
      if (calls.at(-1)?.function === 'main') break;
    }
    return calls;
  }

  /** A tail call leaves no frame. But where a call went to another function than the one that is running, that one made it. */
  private tailCallBetween(returnAddress: Address, callee: Address | undefined): Address | undefined {
    const { callGraph } = this.image;
    const called = callGraph.branchAt(returnAddress - BL_BYTES)?.to;
    if (callee === undefined || called === undefined || called === callee) return undefined;
    const [only, another] = callGraph
      .callsOf(callee)
      .filter(({ isTailCall, from }) => isTailCall && from.address === called);
    return another ? undefined : only?.address;
  }

  /** Goes on from a return address that is no code. */
  private past(frame: Frame, psp: Address): Frame | undefined {
    const [pc, sp] = [frame.registers[PC] as Address, frame.registers[SP] as Address];
    if (pc - (pc % 2) === HOST_RETURN) {
      const registers = this.hostCallers.get(sp);
      return registers && { registers };
    }
    if (!frame.isCaller || !isExceptionReturn(pc)) return frame;
    return this.interrupted(frame, pc & USES_PROCESS_STACK ? psp : sp, pc & HAS_BASIC_FRAME ? 0x20 : 0x68);
  }

  private interrupted(handler: Frame, stacked: Address, frameBytes: number): Frame | undefined {
    const xpsr = this.memory.peek(stacked + 4 * STACKED_REGISTERS.length);
    if (xpsr === undefined) return undefined;
    const registers = Uint32Array.from(handler.registers);
    STACKED_REGISTERS.forEach((register, index) => {
      registers[register] = this.memory.peek(stacked + 4 * index) ?? 0;
    });
    registers[SP] = stacked + frameBytes + (xpsr & FRAME_WAS_ALIGNED ? 4 : 0);
    return { registers };
  }
}
