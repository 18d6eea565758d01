import { OUT_OF_MEMORY, PRIVILEGE_BIT } from '@rtos/c-api';
import type { Address, MemoryRegion, Steps, Ticks } from '@rtos/core';
import { invalidArgument, type Task, Timeout, type WakeTime } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { kernelGetter, type Service, type Services } from '../service';

export interface TaskRequest {
  readonly code: Address;
  readonly name: Address;
  readonly stackDepth: number;
  readonly parameter: number;
  readonly priority: number;
  /** Where the handle goes, before the task can run. */
  readonly created?: Address;
  readonly stack?: Address;
  readonly controlBlock?: Address;
  readonly regions?: readonly MemoryRegion[];
}

export function* createTask(run: ServedRun, request: TaskRequest): Steps<Task> {
  const { code, stackDepth, parameter, created = 0, stack, controlBlock } = request;
  const { rtos, pointers, tasks } = run;
  const options = {
    name: pointers.text(request.name, rtos.settings.maxTaskNameLength - 1),
    priority: request.priority % PRIVILEGE_BIT,
    privileged: request.priority >= PRIVILEGE_BIT,
    regions: request.regions,
    stackDepth,
    parameter,
    ...(stack !== undefined && tasks.inBuffers(controlBlock, stack, stackDepth)),
  };
  const task = yield* rtos.createTask(
    {
      ...options,
      deadline: run.machine.deadlines.get(options.name),
      *prepare(tcb) {
        yield* tasks.prepare(tcb, code, parameter);
        pointers.writeUnlessNull(created, tcb.address);
      },
    },
    () => run.machine.execute(),
  );
  if (task.address === 0) run.objects.tasks.add(0, task, '');
  return task;
}

/** A `TickType_t` of the firmware's, which the kernel moves on before the task waits. */
class WakeTimeInMemory implements WakeTime {
  constructor(
    private readonly run: ServedRun,
    private readonly address: Address,
  ) {}

  get tick(): Ticks {
    return this.run.pointers.read(this.address, this.run.tickBytes);
  }

  set tick(tick: Ticks) {
    this.run.pointers.write(this.address, tick, this.run.tickBytes);
  }
}

export const delayUntil: Service = (run, previousWake, period) =>
  run.rtos.delayUntil(new WakeTimeInMemory(run, previousWake), period);

/** A `TimeOut_t` is how often the count has wrapped, and then the count. */
function noteTime({ pointers, kernel, tickBytes }: ServedRun, state: Address): void {
  pointers.write(state, kernel.ticks.wraps);
  pointers.write(state + 4, kernel.ticks.count, tickBytes);
}

const checkForTimeOut: Service = (run, state, ticksLeft) =>
  run.query('critical', undefined, () => {
    const { pointers, tickBytes } = run;
    const timeout = new Timeout(run.kernel, pointers.read(ticksLeft, tickBytes));
    timeout.countFrom(pointers.read(state + 4, tickBytes), pointers.read(state));
    const expired = timeout.expired();
    pointers.write(ticksLeft, timeout.remaining, tickBytes);
    if (!expired) noteTime(run, state);
    return expired;
  });

/** A Cortex-M port cannot start its scheduler a second time, so these have work to do only after it has ended. */
export const resetState: Service = kernelGetter('none', ({ kernel }) => {
  if (kernel.phase === 'not-started' && kernel.tasks.size + kernel.objects.size === 0) return;
  throw invalidArgument(
    `${kernel.cpu.callName} forgets the kernel's objects, and the model cannot do that in the middle of a run.`,
    'Link the real kernel, and run that file with --kernel own.',
  );
});

export const TASK_SERVICES: Services = {
  *xTaskCreate(run, code, name, stackDepth, parameter, priority, created) {
    const task = yield* createTask(run, { code, name, stackDepth, parameter, priority, created });
    return task.address !== 0 || OUT_OF_MEMORY;
  },
  xTaskCreateStatic: (run, code, name, stackDepth, parameter, priority, stack, controlBlock) =>
    createTask(run, { code, name, stackDepth, parameter, priority, stack, controlBlock }),
  vTaskDelete: (run, task) => run.taskOrSelf(task).delete(),
  vTaskSuspend: (run, task) => run.taskOrSelf(task).suspend(),
  vTaskResume: (run, task) => run.task(task).resume(),
  xTaskResumeFromISR: (run, task) => run.task(task).resumeFromISR(),
  vTaskPrioritySet: (run, task, priority) => run.taskOrSelf(task).setPriority(priority),
  xTaskAbortDelay: (run, task) => run.task(task).abortDelay(),

  vTaskDelay: ({ rtos }, ticks) => rtos.delay(ticks),
  xTaskDelayUntil: delayUntil,
  vTaskSetTimeOutState: (run, state) => run.query('critical', undefined, () => noteTime(run, state)),
  vTaskInternalSetTimeOutState: (run, state) => run.query('none', undefined, () => noteTime(run, state)),
  xTaskCheckForTimeOut: checkForTimeOut,

  vTaskStartScheduler: ({ rtos }) => rtos.startScheduler(),
  vTaskEndScheduler: ({ rtos }) => rtos.endScheduler(),
  vTaskSuspendAll: ({ rtos }) => rtos.suspendAll(),
  xTaskResumeAll: ({ rtos }) => rtos.resumeAll(),
  xTaskCatchUpTicks: ({ rtos }, ticks) => rtos.catchUpTicks(ticks),
  vTaskMissedYield: kernelGetter('none', ({ kernel }) => void (kernel.yieldPending = true)),
  vTaskResetState: resetState,
  vPortEnterCritical: ({ rtos }) => rtos.enterCritical(),
  vPortExitCritical: ({ rtos }) => rtos.exitCritical(),
  vPortValidateInterruptPriority: kernelGetter('isr', () => {}),

  // The model's idle task never stops the tick, so only the firmware's own sleep code can come to these.
  vTaskStepTick: (run, ticks) => run.query('none', undefined, () => run.kernel.ticker.pend(ticks)),
  eTaskConfirmSleepModeStatus: kernelGetter('none', () => 0),
};

export const taskIn = (run: ServedRun, handle: Address): Task => run.taskOrSelf(handle);
