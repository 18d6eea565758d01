import { type Address, Fault } from '@rtos/core';
import type { CoRoutine } from '@rtos/coroutine';
import type { EventGroup } from '@rtos/event-groups';
import {
  Queue,
  type QueueControlBlock,
  type QueueHandle,
  QueueSet,
  RecursiveMutex,
  Semaphore,
} from '@rtos/queue';
import type { Handle, Task } from '@rtos/scheduler';
import type { ByteBuffer } from '@rtos/stream-buffer';
import type { Timer } from '@rtos/timers';

/** A handle as it was passed to a call. */
export interface HandleArgument {
  /** The variable that held it, or empty. */
  readonly name: string;
  readonly value: Address;
}

/** C has one type for all of these, so any of their calls can be made on any of them. */
export interface QueueViews {
  readonly handle: QueueHandle;
  readonly queue: Queue<number | Handle>;
  readonly set: QueueSet;
  readonly semaphore: Semaphore;
  readonly recursive: RecursiveMutex;
}

export function viewsOf(handle: QueueHandle): QueueViews {
  const { controlBlock } = handle;
  return {
    handle,
    queue: new Queue(controlBlock as QueueControlBlock<number | Handle>),
    set: new QueueSet(controlBlock as QueueControlBlock<QueueHandle>),
    semaphore: new Semaphore(controlBlock),
    recursive: new RecursiveMutex(controlBlock),
  };
}

/** The objects of one kind, by address. A deleted one stays until its address is used again, so its use can be explained. */
export class Directory<Entry> {
  private readonly byAddress = new Map<Address, Entry>();
  /** By the variable that was left NULL. */
  private readonly failures = new Map<string, Entry>();

  constructor(
    readonly noun: string,
    private readonly all: Objects,
  ) {}

  add(address: Address, entry: Entry, variableName: string): Address {
    this.all.creations++;
    if (address === 0) this.failures.set(variableName, entry);
    else this.byAddress.set(address, entry);
    return address;
  }

  has(address: Address): boolean {
    return this.byAddress.has(address);
  }

  get(address: Address): Entry | undefined {
    return this.byAddress.get(address);
  }

  find(callName: string, variable: HandleArgument): Entry {
    return this.byAddress.get(variable.value) ?? this.explain(callName, variable);
  }

  private explain(callName: string, { name, value }: HandleArgument): Entry {
    const failure = value === 0 ? this.failures.get(name) : undefined;
    if (failure) return failure;
    const other = this.all.directories.find((directory) => directory.has(value));
    const given =
      name === '' || name === 'NULL' ? `${value || 'NULL'}` : `"${name}", which is ${value || 'still NULL'}`;
    throw new Fault(other ? 'invalid-argument' : 'null-handle', {
      message: `${callName} needs the handle of ${this.noun}, and was given ${other ? `"${name}", which is ${other.noun}` : given}.`,
      fix:
        value === 0
          ? 'Create the object before any task or interrupt that uses it can run.'
          : 'Pass the handle that creating the object gave.',
      objects: name === '' ? [] : [name],
    });
  }
}

/** Leads from a C handle, which is an address, to the object. */
export class Objects {
  /** Changes whenever a handle may have come to mean something else. */
  creations: number = 0;
  readonly tasks: Directory<Task> = new Directory('a task', this);
  readonly queues: Directory<QueueViews> = new Directory('a queue or a semaphore', this);
  readonly groups: Directory<EventGroup> = new Directory('an event group', this);
  readonly timers: Directory<Timer<number>> = new Directory('a timer', this);
  readonly buffers: Directory<ByteBuffer> = new Directory('a stream or message buffer', this);
  readonly coRoutines: Directory<CoRoutine> = new Directory('a co-routine', this);

  get directories(): Directory<unknown>[] {
    return [this.tasks, this.queues, this.groups, this.timers, this.buffers, this.coRoutines];
  }
}
