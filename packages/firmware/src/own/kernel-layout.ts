import type { Address, Region } from '@rtos/core';
import type { DataType, ElfFile } from '@rtos/elf';
import { symbolNamed } from '../image/symbols';

/** Offsets in bytes within a TCB, a list and a list item. */
export interface KernelLayout {
  readonly stateItem: number;
  readonly eventItem: number;
  readonly priority: number;
  readonly basePriority: number | undefined;
  readonly stack: number;
  readonly name: number;
  readonly item: {
    readonly value: number;
    readonly next: number;
    readonly owner: number;
    readonly list: number;
  };
  readonly listBytes: number;
  readonly listEnd: number;
}

/** Where the kernel keeps its state. */
export interface KernelVariables {
  readonly current: Address;
  readonly isRunning: Address;
  readonly taskCount: Address | undefined;
  readonly tickCount: Region | undefined;
  readonly ready: Region | undefined;
  readonly delayed: readonly Address[];
  readonly overflowPointer: Address | undefined;
  readonly suspended: Address | undefined;
  readonly terminating: Address | undefined;
}

const offsetIn = (type: DataType | undefined, ...names: string[]): number | undefined =>
  type?.members?.find(({ name }) => names.includes(name))?.offsetBytes;

/** From the file's types. Without them, it is the usual layout, which has not changed since V8. */
export function layoutOf({ debug }: ElfFile): KernelLayout {
  const tcb = debug.variableNamed('pxCurrentTCB')?.type.target ?? debug.typeNamed('tskTaskControlBlock');
  const item = tcb?.members?.find(({ name }) => name === 'xEventListItem')?.type;
  const list = debug.variableNamed('xDelayedTaskList1')?.type;
  return {
    stateItem: offsetIn(tcb, 'xStateListItem', 'xGenericListItem') ?? 4,
    eventItem: offsetIn(tcb, 'xEventListItem') ?? 24,
    priority: offsetIn(tcb, 'uxPriority') ?? 44,
    basePriority: offsetIn(tcb, 'uxBasePriority'),
    stack: offsetIn(tcb, 'pxStack') ?? 48,
    name: offsetIn(tcb, 'pcTaskName') ?? 52,
    item: {
      value: offsetIn(item, 'xItemValue') ?? 0,
      next: offsetIn(item, 'pxNext') ?? 4,
      owner: offsetIn(item, 'pvOwner') ?? 12,
      list: offsetIn(item, 'pxContainer', 'pvContainer') ?? 16,
    },
    listBytes: list?.sizeBytes || 20,
    listEnd: offsetIn(list, 'xListEnd') ?? 8,
  };
}

export function variableNamed(elf: ElfFile, name: string): Region | undefined {
  const symbol = symbolNamed(elf, name);
  return symbol && { address: symbol.address, size: symbol.sizeBytes };
}

/** Undefined for a file with no FreeRTOS, or with no symbols. */
export function variablesOf(elf: ElfFile): KernelVariables | undefined {
  const addressOf = (name: string): Address | undefined => variableNamed(elf, name)?.address;
  const [current, isRunning] = [addressOf('pxCurrentTCB'), addressOf('xSchedulerRunning')];
  if (current === undefined || isRunning === undefined) return undefined;
  return {
    current,
    isRunning,
    taskCount: addressOf('uxCurrentNumberOfTasks'),
    tickCount: variableNamed(elf, 'xTickCount'),
    ready: variableNamed(elf, 'pxReadyTasksLists'),
    delayed: ['xDelayedTaskList1', 'xDelayedTaskList2'].flatMap((name) => addressOf(name) ?? []),
    overflowPointer: addressOf('pxOverflowDelayedTaskList'),
    suspended: addressOf('xSuspendedTaskList'),
    terminating: addressOf('xTasksWaitingTermination'),
  };
}
