import type { Address, Duration, MemoryRegion, Steps } from '@rtos/core';
import type { Storage } from './kernel-object';
import type { Tcb } from './tcb';

export interface TaskOptions {
  /** Cut to `maxTaskNameLength - 1` characters, as in C. */
  readonly name: string;
  /** From 0, the idle task's, up to `maxPriorities - 1`. */
  readonly priority: number;
  /** In words. The default is `minimalStackSize`. */
  readonly stackDepth?: number;
  /** `static` is `xTaskCreateStatic`. */
  readonly storage?: Storage;
  /** The longest that the task may take from becoming ready to waiting again. */
  readonly deadline?: Duration;
  /** What the first argument register of its initial frame holds. */
  readonly parameter?: number;
  /** `portPRIVILEGE_BIT`, on a port that protects memory. */
  readonly privileged?: boolean;
  /** Makes it `xTaskCreateRestricted`: the task has a static stack, and may use no RAM but that and these. */
  readonly regions?: readonly MemoryRegion[];
  /** @internal Where compiled firmware has set memory aside. A stack alone leaves the control block to `storage`. */
  readonly buffers?: { readonly controlBlock?: Address; readonly stack: Address };
  /** @internal Runs once the task has its memory, and before it is ready. */
  readonly prepare?: (task: Tcb) => Steps;
}
