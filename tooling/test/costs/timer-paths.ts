// Timers, and event groups, whose interrupts' calls go through the timer task.
import { FOREVER, type Steps } from '@rtos/core';
import { createEventGroup } from '@rtos/event-groups';
import {
  createTimer,
  pendFunctionCall,
  pendFunctionCallFromISR,
  type Timer,
  timerTaskOf,
} from '@rtos/timers';
import { inInterrupt } from '../kernel';
import { type Action, HIGH, LOW, type Path, type Rig } from './rig';
import { getter, inISR, of, on, type Paths, type Setup, times, using, waits, wakes, waking } from './shapes';

function* nothing(): Steps {}

const timer = ({ rtos }: Rig, period = 30, autoReload = false) =>
  createTimer(rtos, { period, autoReload }, nothing);

function* started(rig: Rig, period = 30, autoReload = false): Steps<Timer> {
  const made = yield* timer(rig, period, autoReload);
  yield* made.start();
  return made;
}

/** The measured task outranks the timer task, which has that many commands waiting. */
const outranking = (commands: number): Setup<Timer> =>
  function* (rig) {
    const made = yield* timer(rig);
    yield* rig.rtos.currentTask.setPriority(HIGH + 1);
    yield* times(commands, () => made.stop());
    return made;
  };

const timerTask = <Made>(
  setup: (rig: Rig, units: number) => ReturnType<Setup<Made>>,
  cause: (made: Made, rig: Rig, units: number) => ReturnType<Action>,
): Path =>
  function* (rig, units) {
    const made = yield* setup(rig, units);
    const context = timerTaskOf(rig.rtos)?.controlBlock.context;
    if (context) rig.watch(context.id, context);
    yield* cause(made, rig, units);
    rig.stop();
  };

const expiry = (_: unknown, { rtos }: Rig) => rtos.work(rtos.ms(3.5));
const group = ({ rtos }: Rig) => createEventGroup(rtos);

const setting = (waiters: (units: number) => number, awaited: number): Path =>
  function* (rig, units) {
    const bits = yield* group(rig);
    yield* times(waiters(units), () => rig.task(HIGH, () => bits.wait(awaited, FOREVER)));
    yield* rig.time(() => bits.set(1));
  };

const meeting = using(group, (bits) => ({
  act: () => bits.sync(1, 3, 0),
  wait: () => bits.sync(2, 3, FOREVER),
}));

export const TIMER_PATHS: Paths = {
  *'xTimerCreate: succeeds, allocation included'(rig) {
    yield* rig.time(() => timer(rig));
  },
  ...of('xTimerGenericCommandFromTask', {
    'wakes the timer task, switches': on(timer, (made) => made.stop()),
    'wakes the timer task, no switch': on(outranking(0), (made) => made.stop()),
    'timer task already awake': on(outranking(1), (made) => made.stop()),
  }),
  'xTimerGenericCommandFromISR: wakes the timer task': inISR(on(timer, (made) => made.stopFromISR())),
  'xTimerGenericCommandFromISR: timer task already awake': inISR(
    on(outranking(1), (made) => made.stopFromISR()),
  ),
  'xTimerPendFunctionCall: wakes the timer task, switches': (rig) =>
    rig.time(() => pendFunctionCall(rig.rtos, nothing)),
  'xTimerPendFunctionCallFromISR: wakes the timer task': (rig) =>
    rig.timeInInterrupt(() => pendFunctionCallFromISR(rig.rtos, nothing)),
  'vTimerSetTimerID: returns': on(timer, (made) => made.setTag(1)),
  ...getter('pvTimerGetTimerID', 'critical'),
  ...getter('xTimerIsTimerActive', 'critical'),
  ...of('timer task', {
    'woken, starts the only timer, waits again': timerTask(
      (rig) => timer(rig),
      (made) => made.start(),
    ),
    'woken, resets an active timer, waits again': timerTask(
      (rig) => started(rig),
      (made) => made.reset(),
    ),
    'woken, changes a period, waits again': timerTask(
      (rig) => started(rig),
      (made) => made.changePeriod(9),
    ),
    'woken, stops the only timer, waits again': timerTask(
      (rig) => started(rig),
      (made) => made.stop(),
    ),
    'woken, stops a timer, waits again': timerTask(
      function* (rig) {
        yield* started(rig);
        return yield* started(rig);
      },
      (made) => made.stop(),
    ),
    'woken, deletes a timer, waits again': timerTask(
      (rig) => started(rig),
      (made) => made.delete(),
    ),
    'woken, runs a pended function, waits again': timerTask(
      (rig) => started(rig),
      (_, { rtos }) => pendFunctionCall(rtos, nothing),
    ),
    'woken, a one-shot timer expires, waits again': timerTask((rig) => started(rig, 3), expiry),
    'woken, an auto-reload timer expires, waits again': timerTask((rig) => started(rig, 3, true), expiry),
    'woken, n auto-reload timers expire, waits again': timerTask(
      (rig, units) => times(1 + units, () => started(rig, 3, true)),
      expiry,
    ),
    'woken, takes n reset commands, waits again': timerTask(
      (rig) => started(rig),
      function* (made, { rtos }, units) {
        yield* rtos.suspendAll();
        yield* times(1 + units, () => made.reset());
        yield* rtos.resumeAll();
      },
    ),
    'woken, starts a timer behind n others, waits again': timerTask(
      function* (rig, units) {
        yield* times(units, () => started(rig, 20));
        return yield* timer(rig);
      },
      (made) => made.start(),
    ),
    'woken, sets event bits for an interrupt and wakes a task, waits again': timerTask(
      function* (rig) {
        const bits = yield* group(rig);
        yield* rig.waiter(LOW, () => bits.wait(1, FOREVER));
        return bits;
      },
      function* (bits, { rtos }) {
        yield* inInterrupt(rtos, () => bits.setFromISR(1));
        yield* rtos.yield();
      },
    ),
  }),

  'xEventGroupCreate: succeeds, allocation included': (rig) => rig.time(() => group(rig)),
  'vEventGroupDelete: no task waiting, freeing included': on(group, (bits) => bits.delete()),
  'xEventGroupClearBits: returns (also xEventGroupGetBits)': on(group, (bits) => bits.clear(1)),
  'xEventGroupSetBitsFromISR: wakes the timer task': inISR(on(group, (bits) => bits.setFromISR(1))),
  ...getter('xEventGroupGetBitsFromISR', 'none'),
  ...wakes(
    'xEventGroupSetBits',
    using(group, (bits) => ({ act: () => bits.set(1), wait: () => bits.wait(1, FOREVER) })),
  ),
  'xEventGroupSetBits: wakes n tasks, switches': setting((units) => 1 + units, 1),
  'xEventGroupSetBits: wakes none of n waiters': setting((units) => units, 2),
  ...waits(
    'xEventGroupWaitBits',
    using(group, (bits) => ({ attempt: (wait) => bits.wait(1, wait), allow: () => bits.set(1) })),
  ),
  ...waits(
    'xEventGroupSync',
    using(group, (bits) => ({ attempt: (wait) => bits.sync(1, 3, wait), allow: () => bits.set(2) })),
  ),
  'xEventGroupSync: last to arrive, wakes a task, switches': waking(meeting, HIGH),
  'xEventGroupSync: last to arrive, wakes a task, no switch': waking(meeting, LOW),
};
