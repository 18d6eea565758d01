import {
  type Address,
  type Allocation,
  type Cycles,
  type Id,
  MAIN_ID,
  type Mask,
  type Region,
  type RtosEvent,
  type SystemState,
  type Ticks,
} from '@rtos/core';
import type { ObjectRecord } from './objects';
import { Tasks } from './tasks';

export interface InterruptRecord {
  readonly connection: RtosEvent<'interruptConnected'>;
  attachment?: RtosEvent<'interruptAttached'>;
  priority: number;
  enabled: boolean;
  pending: boolean;
  active: boolean;
}

export interface HeapRecord {
  readonly creation: RtosEvent<'heapCreated'>;
  /** By pointer. */
  readonly allocations: Map<Address, Allocation>;
  freeBlocks: readonly Region[];
}

/** All that the events so far have told. Deleted tasks and objects stay for a while, as others may still name them. */
export class Model {
  firmware: RtosEvent<'firmwareLoaded'> | undefined = undefined;
  at: Cycles;
  tickCount: Ticks;
  pendedTicks: Ticks = 0;
  schedulerSuspension: number = 0;
  phase: 'not-started' | 'started' | 'ended' = 'not-started';
  thread: Id = MAIN_ID;
  mask: Mask = { level: 0, global: false, nesting: 0 };
  heap: HeapRecord | undefined = undefined;
  readonly handlers: Id[] = [];
  readonly tasks: Tasks;
  readonly objects = new Map<Id, ObjectRecord>();
  readonly interrupts = new Map<Id, InterruptRecord>();

  constructor(readonly reset: RtosEvent<'reset'>) {
    const { initialTickCount, use16BitTicks, maxPriorities } = reset.settings;
    this.at = reset.at;
    this.tickCount = use16BitTicks ? initialTickCount & 0xffff : initialTickCount;
    this.tasks = new Tasks(maxPriorities);
  }

  snapshot(): SystemState {
    const { at, tickCount, pendedTicks, schedulerSuspension, thread, mask, tasks, heap } = this;
    const liveTasks = [...tasks.records.values()].filter((task) => !task.removed);
    const liveObjects = [...this.objects.values()].filter((object) => !object.deleted);
    return {
      ...{ at, tickCount, pendedTicks, schedulerSuspension, thread, mask },
      handlers: [...this.handlers],
      tasks: liveTasks.map((task) => tasks.snapshotOf(task, thread)).sort(byId),
      lists: tasks.lists(),
      objects: liveObjects.map((object) => object.snapshot()).sort(byId),
      interrupts: [...this.interrupts].map(([id, { connection, priority, enabled, pending, active }]) => {
        return { id, name: connection.name, irq: connection.irq, priority, enabled, pending, active };
      }),
      ...(heap && {
        heap: {
          name: heap.creation.name,
          regions: heap.creation.regions,
          allocations: [...heap.allocations.values()].sort((a, b) => a.address - b.address),
          freeBlocks: heap.freeBlocks,
        },
      }),
    };
  }
}

function byId(a: { readonly id: Id }, b: { readonly id: Id }): number {
  return a.id - b.id;
}
