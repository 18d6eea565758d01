// In C, a co-routine's function returns at the end of each turn, and macros in it keep its place. So each served call here
// is a single attempt, whose result tells the macro whether to return.
import { OUT_OF_MEMORY } from '@rtos/c-api';
import type { Address, Operation, Steps } from '@rtos/core';
import {
  type Attempt,
  type CoRoutine,
  createCoRoutine,
  receiveFromCoRoutineFromISR,
  scheduleCoRoutines,
  sendToCoRoutineFromISR,
} from '@rtos/coroutine';
import { invalidArgument } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { type Answer, fromISR, type Services } from '../service';
import { resetState } from './tasks';

/** `pdPASS`, `errQUEUE_YIELD`, `errQUEUE_BLOCKED` and `pdFAIL`. */
const RESULTS: Readonly<Record<Attempt, number>> = { moved: 1, 'moved-and-woke': -5, blocked: -4, failed: 0 };

function* create(run: ServedRun, code: Address, priority: number, index: number): Steps<Answer> {
  const name = `${run.machine.image.functionAt(code - 1) ?? 'co-routine'}[${index}]`;
  const routine = yield* createCoRoutine(run.rtos, { name, priority }, function* (self): Steps {
    for (;;) {
      run.coRoutine = self;
      yield* run.callBack(code, self.address, index);
      yield* self.handBack();
    }
  });
  if (routine.address === 0) return OUT_OF_MEMORY;
  run.pointers.write(routine.address, code);
  run.structs.coRoutine.write(run.machine.memory, routine.address, {
    uxPriority: routine.priority,
    uxIndex: index,
    uxState: 0,
  });
  return true;
}

function running({ coRoutine, callName }: ServedRun): CoRoutine {
  if (coRoutine) return coRoutine;
  throw invalidArgument(
    `${callName} was called outside a co-routine.`,
    'Use it only between crSTART and crEND.',
  );
}

function* resultOf(attempt: Operation<Attempt>): Steps<Answer> {
  return RESULTS[yield* attempt];
}

export const CO_ROUTINE_SERVICES: Services = {
  xCoRoutineCreate: create,
  vCoRoutineSchedule: ({ rtos }) => scheduleCoRoutines(rtos),
  vCoRoutineAddToDelayedList: (run, ticks) => running(run).beginDelay(ticks),
  vCoRoutineResetState: resetState,
  xQueueCRSend: (run, queue, item, ticks) =>
    resultOf(running(run).trySend(run.queue(queue).queue, item, ticks)),
  xQueueCRReceive(run, queue, target, ticks) {
    run.callState.target = target;
    return resultOf(running(run).tryReceive(run.queue(queue).queue, ticks, () => {}));
  },
  *xQueueCRSendFromISR(run, queue, item, hasWoken) {
    return (yield* sendToCoRoutineFromISR(run.queue(queue).queue, item, hasWoken !== 0)).woke;
  },
  xQueueCRReceiveFromISR(run, queue, target, woken) {
    run.callState.target = target;
    return fromISR(
      run,
      woken,
      receiveFromCoRoutineFromISR(run.queue(queue).queue, run.pointers.read(woken) !== 0),
    );
  },
};
