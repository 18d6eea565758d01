// Designs that make calls at random, sensible or not, on every port. Many end in a fault, which is a run like any other.
import { FOREVER, type Operation } from '@rtos/core';
import { createEventGroup } from '@rtos/event-groups';
import { heap2 } from '@rtos/heap-2';
import { heap4 } from '@rtos/heap-4';
import { cortexM0 } from '@rtos/port-cortex-m0';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { genericPort } from '@rtos/port-generic';
import { createBinarySemaphore, createMutex, createQueue, createQueueSet } from '@rtos/queue';
import { createStreamBuffer } from '@rtos/stream-buffer';
import { defineSystem, type Design, type Rtos, type Task } from '@rtos/system';
import { createTimer } from '@rtos/timers';
import fc from 'fast-check';

function* createWorld(rtos: Rtos) {
  const set = yield* createQueueSet(rtos, { length: 4 });
  const member = yield* createBinarySemaphore(rtos);
  yield* set.add(member);
  return {
    ...{ rtos, set, member, tasks: [] as Task[], blocks: [] as number[] },
    queue: yield* createQueue<number>(rtos, { length: 3, itemSize: 4 }),
    mailbox: yield* createQueue<string>(rtos, { length: 1, itemSize: 4 }),
    mutexes: [yield* createMutex(rtos), yield* createMutex(rtos)],
    group: yield* createEventGroup(rtos),
    stream: yield* createStreamBuffer(rtos, { size: 8 }),
    timer: yield* createTimer(rtos, { name: 'timer', period: 2, autoReload: true }, () => rtos.work(20)),
  };
}

type World = ReturnType<typeof createWorld> extends Generator<unknown, infer Result> ? Result : never;
type Action = (world: World, n: number) => Operation<unknown>;

const wait = (n: number): number => [0, 1, 2, 5, FOREVER][n % 5];
const taskOf = ({ tasks }: World, n: number): Task => tasks[n % tasks.length];

const TASK_ACTIONS: Record<string, Action> = {
  work: ({ rtos }, n) => rtos.work(n * 37),
  delay: ({ rtos }, n) => rtos.delay(n % 7),
  period: ({ rtos }, n) => rtos.delayUntil({ tick: rtos.tickCount }, 1 + (n % 3)),
  send: ({ queue }, n) => queue.send(n, wait(n)),
  sendToFront: ({ queue }, n) => queue.sendToFront(n, wait(n)),
  receive: ({ queue }, n) => queue.receive(wait(n)),
  peek: ({ queue }, n) => queue.peek(wait(n)),
  reset: ({ queue }) => queue.reset(),
  overwrite: ({ mailbox }, n) => mailbox.overwrite(`note ${n}`),
  collect: ({ mailbox }, n) => mailbox.receive(wait(n)),
  setBits: ({ group }, n) => group.set(n % 8),
  waitBits: ({ group }, n) => group.wait(1 + (n % 7), wait(n), { clear: true }),
  notify: (world, n) => taskOf(world, n).notifyGive(),
  takeNotification: ({ rtos }, n) => rtos.takeNotification(wait(n)),
  write: ({ stream }, n) => stream.send([n, n, n]),
  read: ({ stream }, n) => stream.receive(4, wait(n)),
  suspend: (world, n) => taskOf(world, n).suspend(),
  resume: (world, n) => taskOf(world, n).resume(),
  abort: (world, n) => taskOf(world, n).abortDelay(),
  setPriority: (world, n) => taskOf(world, n).setPriority(n % 4),
  timer: ({ timer }, n) => (n % 2 ? timer.start() : timer.stop()),
  stack: ({ rtos }, n) => rtos.useStack(n * 4),
  catchUp: ({ rtos }, n) => rtos.catchUpTicks(n % 9),
  line: ({ rtos: { interrupts } }, n) => (n % 3 ? interrupts.enable(0) : interrupts.disable(0)),
  *select({ set, member }, n) {
    if (yield* set.select(wait(n))) yield* member.take();
  },
  *hold({ rtos, mutexes }, n) {
    if (!(yield* mutexes[n % 2].take(wait(n)))) return;
    yield* n % 3 ? rtos.work(900) : rtos.delay(2);
    yield* mutexes[n % 2].give();
  },
  *critical({ rtos }, n) {
    yield* rtos.enterCritical();
    yield* n % 8 ? rtos.work(n * 50) : rtos.takeNotification(wait(n));
    yield* rtos.exitCritical();
  },
  *suspendAll({ rtos }, n) {
    yield* rtos.suspendAll();
    yield* rtos.work(n * 70);
    yield* rtos.resumeAll();
  },
  *churn({ rtos, blocks }, n) {
    blocks.push(yield* rtos.heap.allocate(n * 16));
    if (blocks.length > 4) yield* rtos.heap.free(blocks.splice(n % 4, 1)[0]);
  },
  *spawn({ rtos, queue }, n) {
    const child = yield* rtos.createTask({ name: 'child', priority: n % 4 }, function* () {
      yield* rtos.heap.allocate(8);
      yield* queue.receive(wait(n));
      yield* rtos.currentTask.delete();
    });
    if (n % 2 && child.address && child.state !== 'deleted') yield* child.delete();
  },
  *abandon({ rtos }, n) {
    const doomed = yield* createBinarySemaphore(rtos);
    if (!doomed.address) return;
    yield* rtos.createTask({ name: 'orphan', priority: 4 }, () => doomed.take(n % 8 ? FOREVER : 9));
    yield* doomed.delete();
  },
};

const HANDLER_ACTIONS: Record<string, Action> = {
  work: ({ rtos }, n) => rtos.work(n * 5),
  send: ({ queue }, n) => queue.sendFromISR(n),
  receive: ({ queue }) => queue.receiveFromISR(),
  give: ({ member }) => member.giveFromISR(),
  setBits: ({ group }, n) => group.setFromISR(n % 8),
  notify: (world, n) => taskOf(world, n).notifyGiveFromISR(),
  resume: (world, n) => taskOf(world, n).resumeFromISR(),
  write: ({ stream }, n) => stream.sendFromISR([n]),
  yield: ({ rtos }) => rtos.yieldFromISR(true),
};

const stepsFrom = (actions: object, maxLength: number) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(actions)), fc.nat(40)), { minLength: 1, maxLength });

/** Plain data, so that a failure prints what to try again. */
export const randomPlans = fc.record({
  port: fc.nat(2),
  firstFit: fc.boolean(),
  settings: fc.record({
    usePreemption: fc.constantFrom(true, true, false),
    useTimeSlicing: fc.boolean(),
    use16BitTicks: fc.constant(true),
    initialTickCount: fc.constantFrom(0, 0xfff8),
  }),
  costs: fc.record({
    contextSwitch: fc.constantFrom(0, 30),
    queueBlock: fc.constantFrom(0, 300),
    tick: fc.constantFrom(0, 0, 10),
    kernelCall: fc.constantFrom(0, 0, 5),
  }),
  tasks: fc.array(fc.tuple(fc.nat(3), stepsFrom(TASK_ACTIONS, 6)), { minLength: 2, maxLength: 5 }),
  handlers: fc.array(fc.tuple(fc.integer({ min: 400, max: 6000 }), stepsFrom(HANDLER_ACTIONS, 3)), {
    minLength: 1,
    maxLength: 3,
  }),
});

type Plan = typeof randomPlans extends fc.Arbitrary<infer Value> ? Value : never;

export function designOf(plan: Plan): Design {
  const options = {
    port: [cortexM3, cortexM0, genericPort][plan.port](),
    heap: plan.firstFit ? heap4() : heap2(),
    settings: { ...plan.settings, cpuClockHz: 1_000_000, maxPriorities: 5, useTimers: true },
    costs: plan.costs,
    duration: 20_000,
  };
  return defineSystem(options, function* (rtos) {
    // Saying where it is spares the kernel from reading the JavaScript stack, which is slow under vitest.
    const mark = (line: number): void => rtos.atLine({ file: 'plan', line });
    mark(1);
    const world = yield* createWorld(rtos);
    for (const [index, [priority, steps]] of plan.tasks.entries()) {
      const task = yield* rtos.createTask({ name: `task ${index}`, priority }, function* () {
        mark(2);
        for (;;) {
          for (const [action, n] of steps) yield* TASK_ACTIONS[action](world, n);
          yield* rtos.work(250);
        }
      });
      world.tasks.push(task);
    }
    for (const [irq, [every, steps]] of plan.handlers.entries()) {
      rtos.attachInterrupt(
        { name: `line ${irq}`, irq, priority: 0xc0 - (irq % 2) * 0x40, every },
        function* () {
          mark(3);
          for (const [action, n] of steps) yield* HANDLER_ACTIONS[action](world, n);
        },
      );
    }
  });
}
