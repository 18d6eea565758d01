import type { Body, Operation, Steps, TickDuration, Ticks } from '@rtos/core';
import {
  catchUpTicks,
  checkTimeout,
  delay,
  delayUntil,
  periodicDelay,
  startTimeout,
  type WakeTime,
} from '../delays';
import { invalidArgument, turnedOff } from '../faults';
import { HOOKS } from '../hooks';
import type { Kernel } from '../kernel';
import type { Handle } from '../kernel-object';
import { createTask } from '../lifecycle';
import type { TaskOptions } from '../task-options';
import {
  awaitNotification,
  type NotifyWaitOptions,
  type NotifyWaitResult,
  takeNotification,
} from '../notifications';
import { creationName } from '../control-block';
import { type Daemon, endScheduler, runScheduler } from '../startup';
import type { Timeout } from '../timeout';
import { yieldNow } from '../waiting';
import { type QueryGuard, runGetter } from './getters';
import { HeapApi } from './heap-api';
import { ProcessorApi } from './processor-api';
import { StatusApi } from './status';
import { indexed, Task } from './task';

/** The code that a design may give the kernel to call. Each needs its setting to be on. */
export interface Hooks {
  /** `vApplicationIdleHook` */
  readonly idle: Body;
  /** `vApplicationTickHook` */
  readonly tick: Body;
  /** `vApplicationMallocFailedHook` */
  readonly mallocFailed: Body;
  /** `vApplicationStackOverflowHook`. The run stops with a fault when it returns. */
  readonly stackOverflow: Body<[task: Task]>;
  /** `vApplicationDaemonTaskStartupHook` */
  readonly daemonStartup: Body;
}

/** The part of `rtos` that is about tasks and ticks. Whatever acts needs `yield*`; properties only inspect. */
export class SchedulerApi extends ProcessorApi {
  readonly heap: HeapApi;
  readonly status: StatusApi;

  constructor(
    kernel: Kernel,
    private readonly daemon?: Daemon,
  ) {
    super(kernel);
    this.heap = new HeapApi(kernel);
    this.status = new StatusApi(kernel);
  }

  /** `xTaskGetTickCount` */
  get tickCount(): Ticks {
    return this.kernel.ticks.count;
  }

  /** `xTaskGetSchedulerState` */
  get schedulerState(): 'suspended' | 'not-started' | 'running' {
    if (this.kernel.phase !== 'started') return 'not-started';
    return this.kernel.suspension > 0 ? 'suspended' : 'running';
  }

  /** `xTaskGetCurrentTaskHandle`. It is a fault to ask before any task exists. */
  get currentTask(): Task {
    return Task.of(this.kernel, this.kernel.running);
  }

  /** @internal The same, but undefined where C gives NULL: while no task can be the first to run. */
  get currentTaskIfAny(): Task | undefined {
    return this.kernel.current && this.currentTask;
  }

  /** `xTaskGetIdleTaskHandle`. Undefined until the scheduler starts. */
  get idleTask(): Task | undefined {
    return this.kernel.idle && Task.of(this.kernel, this.kernel.idle);
  }

  /** Every task that has not been freed. Its length is `uxTaskGetNumberOfTasks`. */
  get tasks(): Task[] {
    return [...this.kernel.tasks.values()].map((tcb) => Task.of(this.kernel, tcb));
  }

  /** `pdMS_TO_TICKS`, which rounds down. */
  ticksFromMs(milliseconds: number): Ticks {
    return this.kernel.times.fit(Math.floor((milliseconds * this.settings.tickRateHz) / 1000), milliseconds);
  }

  /** `pdTICKS_TO_MS` */
  msFromTicks(ticks: Ticks): number {
    return this.kernel.ticks.wrap(Math.floor((ticks * 1000) / this.settings.tickRateHz));
  }

  setHook<Name extends keyof Hooks>(name: Name, body: Hooks[Name]): void {
    if (!Object.hasOwn(HOOKS, name)) {
      throw invalidArgument(`There is no hook "${name}".`, `Use one of ${Object.keys(HOOKS).join(', ')}.`);
    }
    const { cName, setting } = HOOKS[name];
    if (!this.settings[setting]) throw turnedOff(cName, setting);
    const { kernel } = this;
    if (name === 'stackOverflow') kernel.hooks.stackOverflow = (tcb) => body(Task.of(kernel, tcb));
    else kernel.hooks[name as Exclude<Name, 'stackOverflow'>] = body as Body;
  }

  /**
   * `xTaskCreate`, and its static and restricted forms. If there is no memory, the handle's `exists` is false.
   *
   * @example
   * yield* rtos.createTask({ name: 'blink', priority: 1 }, function* () {
   *   for (;;) yield* rtos.delay(500);
   * });
   */
  createTask(options: TaskOptions, body: Body): Operation<Task> {
    const { kernel } = this;
    kernel.slips?.checkOptions('createTask', options, [
      'name',
      'priority',
      'stackDepth',
      'storage',
      'deadline',
      'parameter',
      'privileged',
      'regions',
    ]);
    return kernel.call(
      creationName(options.regions ? 'xTaskCreateRestricted' : 'xTaskCreate', options),
      'task',
      undefined,
      function* (): Steps<Task> {
        return Task.of(kernel, yield* createTask(kernel, options, body, 'application'));
      },
    );
  }

  /** `vTaskStartScheduler`. It returns only after `endScheduler`. A `main` that just ends has it called for it. */
  startScheduler(): Operation {
    return this.kernel.call('vTaskStartScheduler', 'task', undefined, () =>
      runScheduler(this.kernel, this.daemon),
    );
  }

  /** `vTaskEndScheduler`. No task runs again, and `main` goes on after `startScheduler`. */
  endScheduler(): Operation {
    return this.kernel.call('vTaskEndScheduler', 'task', undefined, () => endScheduler(this.kernel));
  }

  /** `taskYIELD` */
  yield(): Operation {
    return this.kernel.call('taskYIELD', 'task', undefined, () => void yieldNow(this.kernel));
  }

  /** `portYIELD_FROM_ISR`. If `woke`, the switch comes when the last handler returns. */
  yieldFromISR(woke: boolean): Operation {
    const { kernel } = this;
    kernel.pass(woke);
    return kernel.call('portYIELD_FROM_ISR', 'isr', undefined, () => {
      if (!woke) return void kernel.spend(kernel.cost.yieldFromISR);
      kernel.emit.switchRequested?.({ type: 'switchRequested', at: kernel.now });
      yieldNow(kernel);
    });
  }

  /** `vTaskDelay` */
  delay(ticks: TickDuration): Operation {
    const { kernel } = this;
    kernel.pass(ticks);
    return kernel.call('vTaskDelay', 'task', undefined, () => {
      kernel.require('includeDelay');
      return delay(kernel, kernel.ticksIn(ticks));
    });
  }

  /**
   * `xTaskDelayUntil`. Waits until `period` after `wake.tick`, and moves that on. False if the time had come already.
   *
   * @example
   * const wake = { tick: rtos.tickCount };
   * for (;;) yield* rtos.delayUntil(wake, 10);
   */
  delayUntil(wake: WakeTime, period: TickDuration): Operation<boolean> {
    const { kernel } = this;
    kernel.pass(period);
    return kernel.call('xTaskDelayUntil', 'task', undefined, () => {
      kernel.require('includeDelayUntil');
      return delayUntil(kernel, wake, kernel.ticksIn(period));
    });
  }

  /**
   * `xTaskPeriodicDelay`, which is later than V11.3.0. Unlike `delayUntil`, it skips the releases that have gone by. Gives how many
   * periods have passed since `wake.tick`, which is 1 for a task that keeps up.
   */
  periodicDelay(wake: WakeTime, period: TickDuration): Operation<number> {
    const { kernel } = this;
    kernel.pass(period);
    return kernel.call('xTaskPeriodicDelay', 'task', undefined, () => {
      kernel.require('includeDelayUntil');
      return periodicDelay(kernel, wake, kernel.ticksIn(period));
    });
  }

  /** `vTaskSuspendAll`. It nests. Interrupts still run. */
  suspendAll(): Operation {
    return this.kernel.call('vTaskSuspendAll', 'task', undefined, () => {
      this.kernel.suspendAll();
      this.kernel.spend();
    });
  }

  /** `xTaskResumeAll`. True if it switched tasks. */
  resumeAll(): Operation<boolean> {
    return this.kernel.call('xTaskResumeAll', 'task', undefined, () => this.kernel.resumeAll());
  }

  /** `xTaskCatchUpTicks`. True if it switched tasks. */
  catchUpTicks(ticks: TickDuration): Operation<boolean> {
    const { kernel } = this;
    return kernel.call('xTaskCatchUpTicks', 'task', undefined, () =>
      catchUpTicks(kernel, kernel.ticksIn(ticks)),
    );
  }

  /** `ulTaskNotifyTake` and `ulTaskNotifyTakeIndexed`. Gives the value before it is cleared or counted down; 0 on timeout. */
  takeNotification(wait: TickDuration, options: { clear?: boolean; index?: number } = {}): Operation<number> {
    const { kernel } = this;
    const { clear = true, index } = options;
    kernel.slips?.checkOptions('takeNotification', options, ['clear', 'index']);
    kernel.pass(index, clear, wait);
    return kernel.call(indexed('ulTaskNotifyTake', index), 'task', undefined, () =>
      takeNotification(kernel, index ?? 0, clear, kernel.ticksIn(wait)),
    );
  }

  /** `xTaskNotifyWait` and `xTaskNotifyWaitIndexed` */
  waitForNotification(wait: TickDuration, options: NotifyWaitOptions = {}): Operation<NotifyWaitResult> {
    const { kernel } = this;
    kernel.slips?.checkOptions('waitForNotification', options, ['index', 'clearOnEntry', 'clearOnExit']);
    kernel.pass(options.index, wait);
    return kernel.call(indexed('xTaskNotifyWait', options.index), 'task', undefined, () =>
      awaitNotification(kernel, options, kernel.ticksIn(wait)),
    );
  }

  /** `vTaskSetTimeOutState`: starts one time limit for a series of waits. */
  startTimeout(ticks: TickDuration): Operation<Timeout> {
    const { kernel } = this;
    return kernel.call('vTaskSetTimeOutState', 'task', undefined, () =>
      startTimeout(kernel, kernel.ticksIn(ticks)),
    );
  }

  /** `xTaskCheckForTimeOut`. True if the time is up; otherwise `timeout.remaining` is what is left. */
  checkTimeout(timeout: Timeout): Operation<boolean> {
    return this.kernel.call('xTaskCheckForTimeOut', 'task', undefined, () =>
      checkTimeout(this.kernel, timeout),
    );
  }

  /**
   * Reads properties the way that a C getter does: as a call, which can be preempted and refuses a dead handle.
   *
   * @example const waiting = yield* rtos.query('uxQueueMessagesWaiting', 'critical', queue, () => queue.count);
   */
  query<Result>(
    cName: string,
    guard: QueryGuard,
    handle: Handle | undefined,
    read: () => Result,
  ): Operation<Result> {
    const { kernel } = this;
    const scope = guard === 'critical' ? 'task' : guard === 'isr' ? 'isr' : 'any';
    // A static timer's buffer is the design's own, and reading it is the way to learn that it has been let go of.
    const isKept = handle?.exists === false && handle.isStatic && handle.controlBlock.noun === 'timer';
    return kernel.call(cName, scope, isKept ? undefined : handle?.controlBlock, () =>
      runGetter(kernel, cName, guard, read),
    );
  }
}
