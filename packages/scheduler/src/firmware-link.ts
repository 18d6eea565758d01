import type { Address, Steps, Ticks } from '@rtos/core';
import type { TaskOptions } from './task-options';
import type { Tcb } from './tcb';

/** @internal What the kernel asks of compiled firmware, where for a design it makes something up. Stacks are then real. */
export interface FirmwareLink {
  /** What the firmware's run-time counter reads. */
  readonly totalRunTime: number;
  /** Whether a tick runs none of the firmware's code, and is over well before the next. */
  hasPlainTick: boolean;
  /** The count has changed. */
  noteTickCount(count: Ticks): void;
  /** The idle task may have a task to yield to, or one to free. */
  noteWorkForIdle(): void;
  runTimeOf(task: Tcb): number;
  /** In words, from what is left of the stack's fill. */
  highWaterMarkOf(task: Tcb): number;
  /** Adds the name and the memory that the firmware gives to one of the kernel's own tasks. */
  optionsOfKernelTask(role: 'idle' | 'timers', options: TaskOptions): Steps<TaskOptions>;
  /** Just before a task's memory is freed. */
  retire(task: Tcb): Steps;
  /** These run the firmware's code around the heap's own work, with the scheduler suspended. */
  allocate(size: number, take: () => Address): Steps<Address>;
  free(address: Address, giveBack: () => void): Steps;
}
