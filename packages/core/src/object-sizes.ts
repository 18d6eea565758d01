import type { Layout } from './layout';
import type { Settings } from './settings';
import { alignUp } from './units';

/** `sizeof` each control block, in bytes. */
export interface ObjectSizes {
  readonly task: number;
  readonly queue: number;
  readonly eventGroup: number;
  readonly timer: number;
  /** One item of the timer task's queue. */
  readonly timerCommand: number;
  readonly streamBuffer: number;
  readonly coRoutine: number;
  /** `TaskStatus_t` */
  readonly taskStatus: number;
}

interface CType {
  readonly size: number;
  readonly alignment: number;
}

const ABSENT: CType = { size: 0, alignment: 1 };
const when = (present: boolean, type: CType): CType => (present ? type : ABSENT);
const array = (count: number, type: CType): CType => when(count > 0, { ...type, size: count * type.size });

function union(...members: CType[]): CType {
  const alignment = Math.max(...members.map((member) => member.alignment));
  return { size: alignUp(Math.max(...members.map((member) => member.size)), alignment), alignment };
}

function struct(fields: Record<string, CType>): CType {
  const types = Object.values(fields);
  const { alignment } = union(...types);
  const end = types.reduce((offset, type) => alignUp(offset, type.alignment) + type.size, 0);
  return { size: alignUp(end, alignment), alignment };
}

/** Lays out the kernel's structures as a C compiler for the port would. */
export function objectSizes(settings: Settings, layout: Layout): ObjectSizes {
  const scalar = (size: number): CType => ({ size, alignment: Math.min(size, layout.alignment) });
  const byte = scalar(1);
  const uint32 = scalar(4);
  const pointer = scalar(layout.pointerSize);
  const base = scalar(layout.baseTypeSize);
  const tick = scalar(settings.use16BitTicks ? 2 : 4);

  const guard = when(settings.useListIntegrityBytes, tick);
  const traceNumber = when(settings.useTraceFacility, base);
  const staticFlag = when(settings.supportStaticAllocation && settings.supportDynamicAllocation, byte);
  const { mpuSettingsSize = 0 } = layout;
  const notifications = settings.useTaskNotifications ? settings.notificationEntries : 0;

  const item = struct({ guard, value: tick, linksOwnerAndContainer: array(4, pointer), endGuard: guard });
  const marker = settings.useMiniListItem ? struct({ guard, value: tick, links: array(2, pointer) }) : item;
  const list = struct({ guard, length: base, index: pointer, marker, endGuard: guard });

  return {
    task: struct({
      topOfStack: pointer,
      mpuSettings: array(mpuSettingsSize / 4, uint32),
      listItems: array(2, item),
      priority: base,
      stack: pointer,
      name: array(settings.maxTaskNameLength, byte),
      endOfStack: when(settings.recordStackHighAddress || layout.stackGrowth === 'up', pointer),
      criticalNesting: when(layout.criticalNestingInTask, base),
      traceNumbers: array(2, traceNumber),
      basePriorityAndMutexCount: when(settings.useMutexes, array(2, base)),
      tag: when(settings.useApplicationTaskTag, pointer),
      threadLocals: array(settings.threadLocalPointers, pointer),
      runTime: when(settings.generateRunTimeStats, uint32),
      notificationValues: array(notifications, uint32),
      notificationStates: array(notifications, byte),
      // A restricted task has a static stack, even with no other static allocation.
      staticFlag: mpuSettingsSize > 0 ? when(settings.supportDynamicAllocation, byte) : staticFlag,
      delayAborted: when(settings.includeAbortDelay, byte),
      errno: when(settings.usePosixErrno, scalar(Math.min(4, layout.pointerSize))),
    }).size,
    queue: struct({
      storagePointers: array(4, pointer),
      waitLists: array(2, list),
      countLengthAndItemSize: array(3, base),
      locks: array(2, byte),
      staticFlag,
      set: when(settings.useQueueSets, pointer),
      traceNumber,
      traceType: when(settings.useTraceFacility, byte),
    }).size,
    eventGroup: struct({ bits: tick, waitList: list, traceNumber, staticFlag }).size,
    timer: struct({
      name: pointer,
      item,
      period: tick,
      idAndCallback: array(2, pointer),
      traceNumber,
      status: byte,
    }).size,
    timerCommand: struct({
      kind: base,
      parameters: union(
        struct({ value: tick, timer: pointer }),
        when(
          settings.includePendFunctionCall,
          struct({ callbackAndFirst: array(2, pointer), second: uint32 }),
        ),
      ),
    }).size,
    streamBuffer: struct({
      positionsAndSizes: array(4, pointer),
      waitersAndStorage: array(3, pointer),
      flags: byte,
      traceNumber,
      callbacks: when(settings.useStreamBufferCallbacks, array(2, pointer)),
      notificationIndex: base,
    }).size,
    coRoutine: struct({
      body: pointer,
      listItems: array(2, item),
      priorityAndIndex: array(2, base),
      state: scalar(2),
    }).size,
    taskStatus: struct({
      handleAndName: array(2, pointer),
      number: base,
      state: scalar(Math.min(4, layout.pointerSize)),
      priorities: array(2, base),
      runTime: uint32,
      stackPointers: array(settings.recordStackHighAddress || layout.stackGrowth === 'up' ? 3 : 1, pointer),
      highWaterMark: scalar(layout.stackWordSize),
    }).size,
  };
}
