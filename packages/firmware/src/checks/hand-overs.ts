import type { Address, Cause, Id } from '@rtos/core';
import { contains } from '../image/memory-map';
import type { Checker } from './checker';
import { type Extent, localAt } from './names';
import { variableRegions } from './pointer-search';

/** By function: the argument that the kernel passes on, and those that it keeps an object in. */
const KEPT: Readonly<Record<string, { readonly passed?: number; readonly buffers?: readonly number[] }>> = {
  xTaskCreate: { passed: 3 },
  xTaskGenericCreate: { passed: 3 },
  xTaskCreateStatic: { passed: 3, buffers: [5, 6] },
  xTimerCreate: { passed: 3 },
  xTimerCreateStatic: { passed: 3, buffers: [5] },
  vTimerSetTimerID: { passed: 1 },
  xTimerPendFunctionCall: { passed: 1 },
  vTaskSetThreadLocalStoragePointer: { passed: 2 },
  xQueueGenericCreateStatic: { buffers: [2, 3] },
  xQueueCreateMutexStatic: { buffers: [1] },
  xQueueCreateCountingSemaphoreStatic: { buffers: [2] },
  xEventGroupCreateStatic: { buffers: [0] },
  xStreamBufferGenericCreateStatic: { buffers: [3, 4] },
};

const MOST_FOR_A_STACK = 32;
/** Start-up code that stores more than this is computing, and is not slowed down any longer. */
const MOST_STORES = 200_000;
/** A mistake in handing a pointer through a queue shows long before this. */
const MOST_SENDS = 10_000;

/** The address of a local has gone where it may outlive its function. */
export interface HandOver {
  readonly local: Extent;
  readonly cause: Cause;
  readonly isKernelsBuffer: boolean;
}

export interface HandOvers {
  /** Those of a task, or of `main`, which are then forgotten. */
  take(task: Id | undefined): HandOver[];
}

export function watchHandOvers(checker: Checker): HandOvers {
  const { machine } = checker;
  const { core, cpu, image, traps, memory } = machine;
  const byOwner = new Map<Id | undefined, HandOver[]>();

  function note(pointer: Address, action: string, isKernelsBuffer: boolean = false): void {
    if (pointer < core.sp || core.ipsr !== 0) return;
    const task = machine.tasks.get(cpu.threadId);
    if (task ? !contains(task.stack, pointer) : pointer >= image.reset.stackTop) return;
    const known = byOwner.get(task?.id) ?? [];
    if (known.length >= MOST_FOR_A_STACK || known.some(({ local }) => contains(local, pointer))) return;
    const local = localAt(machine, pointer) ?? {
      address: pointer,
      size: 4,
      label: `a local of ${task ? 'a function' : 'main'}`,
    };
    byOwner.set(task?.id, [...known, { local, cause: { ...checker.here(), action }, isKernelsBuffer }]);
  }

  checker.onEntry(Object.keys(KEPT), (name) => {
    const { passed, buffers = [] } = KEPT[name] ?? {};
    if (passed !== undefined) note(machine.argument(passed), `passed its address to ${name}`);
    for (const buffer of buffers) note(machine.argument(buffer), `gave it to ${name}`, true);
  });

  const send = image.addressOf('xQueueGenericSend');
  let sends = 0;
  const stopWatchingSends: (() => void) | undefined =
    send === undefined
      ? undefined
      : traps.watch(send, () => {
          if (++sends === MOST_SENDS) stopWatchingSends?.();
          note(memory.peek(machine.argument(1)) ?? 0, 'sent its address to a queue');
        });

  let stores = 0;
  const storeWatch = core.watch((address, size, _isWrite, value) => {
    if (++stores === MOST_STORES) storeWatch.close();
    if (size < 4 || value < core.sp || value >= image.reset.stackTop || address >= core.sp) return;
    const name = checker.blocks.at(address) ? undefined : machine.elf.debug.placeAt(address, size)?.name;
    note(value, `stored its address in ${name ? `"${name}"` : 'the heap'}`);
  });
  const main = image.addressOf('main');
  const stopWatchingMain: (() => void) | undefined =
    main === undefined
      ? undefined
      : traps.watch(main, () => {
          stopWatchingMain?.();
          for (const { address, size } of variableRegions(machine)) storeWatch.add(address, size, 'write');
        });

  return {
    take(task) {
      if (task === undefined) storeWatch.close();
      const taken = byOwner.get(task) ?? [];
      byOwner.delete(task);
      return taken;
    },
  };
}
