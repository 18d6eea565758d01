// Masks, suspension, the kernel's two handlers, and the heap.
import { FOREVER, type Steps } from '@rtos/core';
import { createBinarySemaphore } from '@rtos/queue';
import { inInterrupt } from '../kernel';
import { type Action, HIGH, LOW, OWN, type Path, type Rig } from './rig';
import { getter, of, on, type Paths, times } from './shapes';

const suspendAll = ({ rtos }: Rig) => rtos.suspendAll();
const enter = ({ rtos }: Rig) => rtos.enterCritical();

/** Measures the next run of a handler, which `cause` leads to. */
function* handler(rig: Rig, name: string, cause: Action): Steps {
  rig.watchHandler(name);
  yield* cause();
  rig.stop();
}

const tick = (prepare: (rig: Rig, units: number) => ReturnType<Path>): Path =>
  function* (rig, units) {
    yield* prepare(rig, units);
    yield* handler(rig, 'SysTick', () => rig.rtos.work(rig.rtos.ms(1)));
  };

/** Tasks that the second tick from now wakes, and a wait for the first. */
function* sleepers(
  rig: Rig,
  count: number,
  priority: number,
  sleep: Action = () => rig.rtos.delay(2),
): Steps {
  yield* times(count, () => rig.task(priority, sleep));
  yield* rig.rtos.delay(1);
}

/** Allocates blocks of 32 bytes, frees those at `holes`, and gives their addresses. */
function* blocks({ rtos }: Rig, count: number, holes: number[]): Steps<number[]> {
  const addresses: number[] = [];
  for (let index = 0; index < count; index++) addresses.push(yield* rtos.heap.allocate(32));
  for (const hole of holes) yield* rtos.heap.free(addresses[hole]);
  return addresses;
}

const everyOther = (count: number) => Array.from({ length: count }, (_, index) => 2 * index);

const freeing = (count: number, holes: number[], index: number): Path =>
  on(
    (rig) => blocks(rig, count, holes),
    (addresses, { rtos }) => rtos.heap.free(addresses[index]),
  );

const allocating = (holes: number, size: number): Path =>
  on(
    (rig) => blocks(rig, 2 * holes, everyOther(holes)),
    (_, { rtos }) => rtos.heap.allocate(size),
  );

export const SCHEDULER_PATHS: Paths = {
  'taskYIELD: inline code, PendSV not included': (rig) => rig.time(() => rig.rtos.yield()),
  'portYIELD_FROM_ISR: no switch, inline code': (rig) =>
    rig.timeInInterrupt(() => rig.rtos.yieldFromISR(false)),
  'portYIELD_FROM_ISR: switch, inline code, PendSV not included': (rig) =>
    rig.timeInInterrupt(() => rig.rtos.yieldFromISR(true)),
  'taskDISABLE_INTERRUPTS + taskENABLE_INTERRUPTS: pair, inline code': (rig) =>
    rig.time(
      () => rig.rtos.maskInterrupts(),
      () => rig.rtos.unmaskInterrupts(),
    ),
  'taskENTER_CRITICAL_FROM_ISR + taskEXIT_CRITICAL_FROM_ISR: pair, inline code': (rig) =>
    rig.timeInInterrupt(
      () => rig.rtos.enterCriticalFromISR(),
      () => rig.rtos.exitCriticalFromISR(0),
    ),
  // This is what a section of the kernel's own costs, where nothing more is known of it.
  'taskENTER_CRITICAL + taskEXIT_CRITICAL: pair, nothing between': (rig) => {
    const { kernel } = rig.rtos;
    return rig.time(() => kernel.call('pair', 'task', undefined, () => kernel.critical(() => {})));
  },
  'taskENTER_CRITICAL: outermost': (rig) => rig.time(() => enter(rig)),
  'taskENTER_CRITICAL: nested': on(enter, (_, rig) => enter(rig)),
  'taskEXIT_CRITICAL: outermost': on(enter, (_, { rtos }) => rtos.exitCritical()),
  'taskEXIT_CRITICAL: nested': on(
    (rig) => times(2, () => enter(rig)),
    (_, { rtos }) => rtos.exitCritical(),
  ),
  'vTaskSuspendAll: returns': (rig) => rig.time(() => suspendAll(rig)),
  ...of('xTaskResumeAll', {
    'nothing pending': on(suspendAll, (_, { rtos }) => rtos.resumeAll()),
    *'catches up n ticks'(rig, units) {
      yield* suspendAll(rig);
      yield* rig.rtos.work(rig.rtos.ms(1 + units));
      yield* rig.time(() => rig.rtos.resumeAll());
    },
    *'readies a task woken meanwhile, switches'(rig) {
      const task = yield* rig.waiter(HIGH);
      yield* suspendAll(rig);
      yield* inInterrupt(rig.rtos, () => task.resumeFromISR());
      yield* rig.time(() => rig.rtos.resumeAll());
    },
  }),
  ...of('PendSV', {
    'same task chosen': (rig) => handler(rig, 'PendSV', () => rig.rtos.yield()),
    *'scheduler suspended, no choice made'(rig) {
      yield* suspendAll(rig);
      yield* handler(rig, 'PendSV', () => rig.rtos.yield());
    },
    *'another task chosen'(rig) {
      yield* rig.task(OWN, function* (): Steps {
        rig.stop();
      });
      yield* handler(rig, 'PendSV', () => rig.rtos.yield());
    },
  }),
  ...of('tick', {
    'scheduler suspended': tick(suspendAll),
    'no task woken': tick(function* (): Steps {}),
    'no task woken, time slice ends': tick((rig) => rig.task(OWN)),
    '1 task woken, switch': tick((rig) => sleepers(rig, 1, HIGH)),
    '1 task woken, no switch': tick((rig) => sleepers(rig, 1, LOW)),
    'n tasks woken, switch': tick((rig, units) => sleepers(rig, 1 + units, HIGH)),
    '1 task woken and another still delayed, switch': tick(function* (rig) {
      yield* rig.task(HIGH, () => rig.rtos.delay(FOREVER - 9));
      yield* sleepers(rig, 1, HIGH);
    }),
    '1 task timed out of an event list, switch': tick(function* (rig) {
      const semaphore = yield* createBinarySemaphore(rig.rtos);
      yield* sleepers(rig, 1, HIGH, () => semaphore.take(2));
    }),
  }),
  ...of('pvPortMalloc', {
    'splits the first free block': allocating(0, 32),
    'fails, too little free': allocating(0, 1 << 20),
    'takes the whole first free block': allocating(1, 32),
    'splits a block behind n smaller ones': (rig, units) => allocating(units, 64)(rig, 0),
  }),
  ...of('vPortFree', {
    'merges with the block after': freeing(1, [], 0),
    'no merge': freeing(2, [], 0),
    'merges with the block before (1 passed)': freeing(3, [0], 1),
    'merges on both sides (1 passed)': freeing(2, [0], 1),
    'merges with the block after, behind n free blocks': (rig, units) =>
      freeing(2 * units + 1, everyOther(units), 2 * units)(rig, 0),
  }),
  ...getter('xPortGetFreeHeapSize', 'none'),
};
