import {
  type Address,
  ARM_LAYOUT,
  type Board,
  type ContextWord,
  type Cycles,
  Fault,
  type Layout,
  type MemoryAccess,
  type Port,
  type StackImage,
  type Steps,
} from '@rtos/core';
import { CortexM3 } from '@rtos/port-cortex-m3';
import { explainLockedStack } from './explanations';
import { type MpuMemoryMap, REGION_NAMES, regionSizeFor } from './regions';
import { TaskProtection } from './task-protection';

export interface MpuPortOptions {
  /** `configALLOW_UNPRIVILEGED_CRITICAL_SECTIONS`. The default is true, as in the port. */
  readonly allowUnprivilegedCriticalSections?: boolean;
}

/** `xMPU_SETTINGS` has four regions in two forms, a saved context of 20 words, and flags. */
const LAYOUT: Layout = Object.freeze({ ...ARM_LAYOUT, mpuSettingsSize: 4 * (8 + 12) + 4 * 20 + 4 });
const HARDWARE_FRAME_WORDS = 8;

/** A design has no linker script. Its kernel's data is the smallest region that holds the heap, or the heap's first part. */
function memoryMapAround({ address, size } = { address: LAYOUT.heapAddress, size: 1 }): MpuMemoryMap {
  let covered = regionSizeFor(size);
  while ((address % covered) + size > covered) covered *= 2;
  return {
    flash: { address: 0, size: 0x40_0000 },
    kernelCode: { address: 0, size: 0x8000 },
    ram: { address: 0x2000_0000, size: 0x2000_0000 },
    kernelData: { address: address - (address % covered), size: covered },
  };
}

class CortexM3Mpu extends CortexM3 {
  readonly protection: TaskProtection;
  /** The task that was switched to has yet to take its frame from its stack. */
  private isUnstackingDue: boolean = false;

  constructor(board: Board, { allowUnprivilegedCriticalSections = true }: MpuPortOptions) {
    super(board);
    const memoryMap = (): MpuMemoryMap => memoryMapAround(board.kernel.heapRegions?.[0]);
    this.protection = new TaskProtection(board, this.hardware, memoryMap, allowUnprivilegedCriticalSections);
  }

  /** Unlike the plain port, this one does not refuse a task's critical section in a handler. */
  override enterCritical(): void {
    this.setKernelMask(true);
    this.nesting++;
  }

  override setKernelMask(masked: boolean): void {
    if (this.mayMask) super.setKernelMask(masked);
  }

  override restoreMask(saved: number): void {
    if (this.mayMask) super.restoreMask(saved);
  }

  override setGlobalMask(masked: boolean): void {
    if (this.mayMask) super.setGlobalMask(masked);
  }

  override checkAccess(address: Address, size: number, access: MemoryAccess): void {
    this.checkAccessBy(
      { isPrivileged: this.protection.isPrivileged, regionNames: REGION_NAMES },
      address,
      size,
      access,
    );
  }

  override returnFromHandler(): void {
    super.returnFromHandler();
    if (this.isUnstackingDue && this.interrupts.current === undefined && !this.board.dispatchNeeded)
      this.unstack();
  }

  override *startScheduler(tickLead: Cycles): Steps {
    this.protection.start();
    yield* super.startScheduler(tickLead);
  }

  /** PendSV keeps the other registers in the control block. */
  override savedContext(entry: Address, parameter: number): ContextWord[] {
    return super.savedContext(entry, parameter).slice(-HARDWARE_FRAME_WORDS);
  }

  override registers(stack: StackImage | undefined): Record<string, number> {
    const registers = super.registers(stack);
    const nPriv = this.protection.thread?.isPrivileged === false ? 1 : 0;
    return { ...registers, CONTROL: (registers.CONTROL ?? 0) | nPriv };
  }

  protected override svcHandler(): Steps | undefined {
    return this.loadingRegions(super.svcHandler());
  }

  protected override pendSvHandler(): Steps | undefined {
    return this.loadingRegions(super.pendSvHandler());
  }

  private get mayMask(): boolean {
    return this.protection.outcomeOfCall(this.board.callName) !== 'ignored';
  }

  /** The kernel has chosen the next task by the time that it gives `rest`. */
  private loadingRegions(rest: Steps | undefined): Steps | undefined {
    this.protection.load();
    this.isUnstackingDue = true;
    return rest;
  }

  private unstack(): void {
    this.isUnstackingDue = false;
    const task = this.protection.thread;
    if (task === undefined) return;
    const frameBytes = 4 * HARDWARE_FRAME_WORDS;
    const frame = task.stack.address + task.stack.size - 8 - frameBytes;
    const { mpu } = this.hardware;
    const refused = mpu.firstRefused(frame, frameBytes, 'write', task.isPrivileged);
    if (refused === undefined) return;
    this.hardware.raiseFault('MUNSTKERR');
    throw new Fault('memory-protection', explainLockedStack(task.name, refused, mpu.regionAt(refused)));
  }
}

/** The GCC ARM_CM3_MPU port, with `configUSE_MPU_WRAPPERS_V1`. A task is unprivileged unless it is created `privileged`. */
export function cortexM3Mpu(options: MpuPortOptions = {}): Port {
  return { name: 'cortex-m3-mpu', layout: LAYOUT, reset: (board) => new CortexM3Mpu(board, options) };
}
