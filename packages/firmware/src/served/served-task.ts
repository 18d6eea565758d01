// A served call runs no instructions, so the core's stack pointer stays where the caller left it, and a saved context lies
// just under that. The frames that the real kernel would have are counted all the same, and leave their mark in the fill.
import { type Address, alignDown, type Id, type Region } from '@rtos/core';
import type { Tcb } from '@rtos/scheduler';
import type { Machine } from '../machine/machine';
import type { FirmwareTask } from '../machine/tasks';
import { CallState } from './call-state';

export const STACK_FILL = 0xa5;
const FILL_WORD = 0xa5a5_a5a5;
/** How much of the end of a stack `configCHECK_FOR_STACK_OVERFLOW` 2 looks at. */
const GUARD_BYTES = 16;
/** The kernel's depths were measured on its usual paths, and a run of the real one has gone this much deeper. */
const RARE_PATH_BYTES = 4;
/** S0 to S31, FPSCR and a word of padding. */
const FPU_CONTEXT_BYTES = 136;

/** A task of the model's kernel, on its real stack. */
export class ServedTask extends CallState implements FirmwareTask {
  readonly id: Id;
  readonly name: string;
  readonly address: Address;
  readonly stack: Region;
  readonly firstSp: Address;
  lowestSp: Address;
  /** Where its state of the C library lies, if it has any. */
  libraryState: Address = 0;
  errno: number = 0;
  private lowestMark: Address;
  private fpuContextBytes: number = 0;

  constructor(
    private readonly machine: Machine,
    readonly tcb: Tcb,
  ) {
    super(tcb.context);
    ({ id: this.id, name: this.name, address: this.address } = tcb);
    this.stack = { address: tcb.stack.address, size: tcb.stack.size };
    this.firstSp = this.lowestSp = this.lowestMark = this.callerSp = tcb.stack.pointer;
  }

  override settle(): void {
    const { context } = this;
    if (context.kernelStackBytes === 0) return;
    const sp = this.callerSp - context.kernelStackBytes;
    context.kernelStackBytes = 0;
    this.reach(sp);
    if (sp < this.lowestMark && sp < this.machine.core.sp) this.mark(sp);
  }

  /** Its context has been saved at `top`. On a device that would be under the frames of the call that it is in. */
  noteSwitchedOut(top: Address): void {
    const { kernelStackBytes } = this.context;
    if (kernelStackBytes === 0) return;
    const sp = this.callerSp - kernelStackBytes;
    this.reach(sp);
    const realTop = alignDown(sp, 8) - this.tcb.stack.contextBytes - this.fpuContextBytes;
    if (realTop < this.lowestMark && realTop < top) this.mark(realTop);
  }

  /** From now on its saved context has the FPU's registers in it. */
  noteUsesFpu(): void {
    if (this.fpuContextBytes > 0) return;
    this.fpuContextBytes = FPU_CONTEXT_BYTES;
    this.announceDepth();
  }

  announceDepth(): void {
    const { stack } = this.tcb;
    const { cpu, now: at } = this.machine;
    const usedBytes = this.firstSp - this.lowestSp;
    stack.use(usedBytes + this.fpuContextBytes);
    const { headroomBytes, contextAddress } = stack;
    stack.use(usedBytes);
    cpu.emit.stackChanged?.({
      type: 'stackChanged',
      at,
      task: this.id,
      usedBytes,
      headroomBytes,
      contextAddress,
    });
  }

  /** `uxTaskGetStackHighWaterMark`, in words. */
  get highWaterMark(): number {
    const bytes = this.machine.memory.bytes(this.stack.address, this.stack.size);
    return Math.floor(
      Math.max(
        0,
        bytes.findIndex((byte) => byte !== STACK_FILL),
      ) / 4,
    );
  }

  /** What the kernel's check finds as it switches the task out. */
  hasOverflowed(method: number): boolean {
    const { memory } = this.machine;
    const { address } = this.stack;
    if (memory.read(this.address) <= address) return true;
    for (let offset = 0; method > 1 && offset < GUARD_BYTES; offset += 4)
      if (memory.read(address + offset) !== FILL_WORD) return true;
    return false;
  }

  private reach(kernelSp: Address): void {
    const sp = kernelSp - RARE_PATH_BYTES;
    if (sp < this.lowestSp) this.machine.stacks.reach(this, sp);
  }

  private mark(address: Address): void {
    this.lowestMark = address;
    this.machine.memory.write(Math.max(this.stack.address, alignDown(address, 4)), 0);
  }
}
