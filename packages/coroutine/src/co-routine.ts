import type { Body, Operation, Steps, TickDuration } from '@rtos/core';
import { copyOf, type Queue, type QueueControlBlock } from '@rtos/queue';
import { codeOf, Handle, type KernelAccess, type Outcome, place, wholeNumber } from '@rtos/scheduler';
import { CoRoutineControlBlock, CoScheduler } from './co-scheduler';
import { type Attempt, tryTransfer } from './transfer';

export interface CoRoutineOptions {
  readonly name?: string;
  /** Among co-routines alone. One that is too high is lowered to `maxCoRoutinePriorities - 1`, as in C. */
  readonly priority: number;
}

/**
 * `xCoRoutineCreate`. Its control block is on the heap. It runs only when a task calls `scheduleCoRoutines`.
 *
 * @example
 * yield* createCoRoutine(rtos, { name: 'flash', priority: 0 }, function* (self) {
 *   for (;;) yield* self.delay(200);
 * });
 * rtos.setHook('idle', () => scheduleCoRoutines(rtos));
 */
export function createCoRoutine(
  { kernel }: KernelAccess,
  options: CoRoutineOptions,
  body: Body<[self: CoRoutine]>,
): Operation<CoRoutine> {
  kernel.slips?.checkOptions('createCoRoutine', options, ['name', 'priority']);
  return kernel.call('xCoRoutineCreate', 'task', undefined, function* (): Steps<CoRoutine> {
    kernel.require('useCoRoutines');
    kernel.require('maxCoRoutinePriorities');
    const priority = Math.min(
      wholeNumber('xCoRoutineCreate', 'the priority', options.priority),
      kernel.settings.maxCoRoutinePriorities - 1,
    );
    const controlBlock = new CoRoutineControlBlock(
      kernel,
      yield* place(kernel, 'co-routine', { name: options.name }, kernel.sizes.coRoutine),
      priority,
    );
    const self = new CoRoutine(controlBlock);
    if (!self.exists) return self;
    controlBlock.code = (function* (): Steps {
      yield* codeOf(body(self), controlBlock.label);
    })();
    kernel.service(CoScheduler).add(controlBlock.publish());
    return self;
  });
}

/** `vCoRoutineSchedule`: gives one turn to the most urgent co-routine that is ready. The idle hook is the usual place. */
export function scheduleCoRoutines({ kernel }: KernelAccess): Operation {
  return kernel.call('vCoRoutineSchedule', 'task', undefined, () => {
    kernel.require('useCoRoutines');
    return kernel.service(CoScheduler).schedule();
  });
}

/** A co-routine's view of itself. Only these calls end its turn; a task's blocking calls would block all co-routines. */
export class CoRoutine extends Handle<CoRoutineControlBlock> {
  get priority(): number {
    return this.controlBlock.priority;
  }

  /** `crDELAY`. With 0, it only lets the others have a turn. */
  delay(ticks: TickDuration): Operation {
    return this.thenHandBack(this.beginDelay(ticks));
  }

  /** @internal The same without the end of the turn, which in C is a return from the co-routine's function. */
  beginDelay(ticks: TickDuration): Operation {
    return this.call('crDELAY', () => {
      const wait = this.controlBlock.kernel.ticksIn(ticks);
      if (wait > 0) this.scheduler.beginWait(this.controlBlock, wait);
      this.controlBlock.kernel.spend();
    });
  }

  /** @internal */
  handBack(): Steps {
    return this.scheduler.handBack();
  }

  /** @internal One attempt at a send, which leaves it to the caller to end the turn. */
  trySend<Item>({ controlBlock: queue }: Queue<Item>, item: Item, wait: TickDuration): Operation<Attempt> {
    return this.attempt('crQUEUE_SEND', queue, wait, true, () => queue.put(copyOf(item), 'back'));
  }

  /** @internal */
  tryReceive<Item>(
    { controlBlock: queue }: Queue<Item>,
    wait: TickDuration,
    keep: (item: Item) => void,
  ): Operation<Attempt> {
    return this.attempt('crQUEUE_RECEIVE', queue, wait, false, () => keep(queue.pop()));
  }

  /** `crQUEUE_SEND`. A queue serves co-routines or tasks, never both. False if it stayed full. */
  send<Item>(queue: Queue<Item>, item: Item, wait: TickDuration = 0): Operation<boolean> {
    return this.transfer((ticks) => this.trySend(queue, item, ticks), wait);
  }

  /** `crQUEUE_RECEIVE`. Undefined if it stayed empty. */
  receive<Item>(queue: Queue<Item>, wait: TickDuration = 0): Operation<Item | undefined> {
    let item: Item | undefined;
    const transfer = this.transfer((ticks) => this.tryReceive(queue, ticks, (first) => (item = first)), wait);
    return (function* (): Steps<Item | undefined> {
      return (yield* transfer) ? item : undefined;
    })();
  }

  private get scheduler(): CoScheduler {
    return this.controlBlock.kernel.service(CoScheduler);
  }

  private call<Result>(name: string, body: () => Outcome<Result>): Operation<Result> {
    return this.controlBlock.kernel.call(name, 'task', this.controlBlock, () => {
      this.scheduler.assertTurnOf(this.controlBlock);
      return body();
    });
  }

  private *thenHandBack(call: Operation): Steps {
    yield* call;
    yield* this.scheduler.handBack();
  }

  private attempt(
    name: string,
    queue: QueueControlBlock,
    wait: TickDuration,
    sends: boolean,
    move: () => void,
  ): Operation<Attempt> {
    const { controlBlock } = this;
    return this.call(name, () =>
      tryTransfer(controlBlock, queue, controlBlock.kernel.ticksIn(wait), sends, move),
    );
  }

  /** It tries, and after a wait tries once more. Waking a peer that is as urgent as itself ends its turn. */
  private transfer(
    attempt: (wait: TickDuration) => Operation<Attempt>,
    wait: TickDuration,
  ): Operation<boolean> {
    const { scheduler } = this;
    const first = attempt(wait);
    return (function* (): Steps<boolean> {
      let outcome = yield* first;
      if (outcome === 'blocked') {
        yield* scheduler.handBack();
        outcome = yield* attempt(0);
      }
      if (outcome === 'moved-and-woke') yield* scheduler.handBack();
      return outcome !== 'failed';
    })();
  }
}
