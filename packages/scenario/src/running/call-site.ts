import type { Objects, QueueViews } from '@rtos/c-api';
import type { Address, Duration, Operation } from '@rtos/core';
import type { CoRoutine } from '@rtos/coroutine';
import type { EventGroup } from '@rtos/event-groups';
import type { Handle, ObjectOptions, QueryGuard, Task, Timeout } from '@rtos/scheduler';
import type { ByteBuffer } from '@rtos/stream-buffer';
import type { Rtos } from '@rtos/system';
import type { Timer } from '@rtos/timers';
import type { Variable } from './variable';

/** What one run of a scenario shares among its calls. */
export interface Runtime {
  readonly rtos: Rtos;
  readonly objects: Objects;
  readonly deadlines: ReadonlyMap<string, Duration>;
  /** What each `TimeOut_t` holds. */
  readonly timeouts: WeakMap<Variable, Timeout>;
  /** One run of a function, with values for its parameters. */
  invoke(name: string, parameters?: Record<string, number>): Operation;
}

/** A call's view of the run, from the one statement where it stands. */
export class CallSite {
  readonly rtos: Rtos;
  readonly objects: Objects;

  constructor(
    readonly runtime: Runtime,
    readonly callName: string,
    /** The variable that gets the result. */
    readonly targetName: string | undefined,
    /** The arguments that were given after `&`. */
    readonly outputs: readonly Variable[],
  ) {
    this.rtos = runtime.rtos;
    this.objects = runtime.objects;
  }

  /** For a creating call. The object is named after its variable. */
  get creation(): ObjectOptions {
    return { name: this.targetName, storage: this.callName.includes('Static') ? 'static' : 'heap' };
  }

  task(handle: Variable): Task {
    return this.objects.tasks.find(this.callName, handle);
  }

  /** Where NULL means the caller. */
  taskOrSelf(handle: Variable): Task {
    return handle.value === 0 ? this.rtos.currentTask : this.task(handle);
  }

  /** The C handle of a task that the kernel has given. */
  handleOf(task: Task | undefined): Address {
    return task ? this.objects.tasks.add(task.address, task, task.name) : 0;
  }

  views(handle: Variable): QueueViews {
    return this.objects.queues.find(this.callName, handle);
  }

  group(handle: Variable): EventGroup {
    return this.objects.groups.find(this.callName, handle);
  }

  timer(handle: Variable): Timer<number> {
    return this.objects.timers.find(this.callName, handle);
  }

  buffer(handle: Variable): ByteBuffer {
    return this.objects.buffers.find(this.callName, handle);
  }

  coRoutine(handle: Variable): CoRoutine {
    return this.objects.coRoutines.find(this.callName, handle);
  }

  /** A C getter. */
  query<Subject extends Handle | undefined, Result>(
    guard: QueryGuard,
    subject: Subject,
    read: (subject: Subject) => Result,
  ): Operation<Result> {
    return this.rtos.query(this.callName, guard, subject, () => read(subject));
  }
}
