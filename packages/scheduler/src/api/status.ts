import type { Body, Cycles, Operation, SettingName, Steps, TaskState } from '@rtos/core';
import { allocate, free } from '../allocation';
import { codeOf, invalidArgument } from '../faults';
import type { Kernel } from '../kernel';
import { readState } from '../task-state';
import { resumeScheduler } from '../waiting';
import { percentOf, Task, totalRunCycles } from './task';
import {
  readRunCycles,
  readStatus,
  readSystemState,
  type SystemStatus,
  type TaskStatus,
  tasksInReportOrder,
} from './task-status';

const STATE_LETTERS: Record<TaskState, string> = {
  running: 'X',
  ready: 'R',
  blocked: 'B',
  suspended: 'S',
  deleted: 'D',
};

/** The kernel's reports on its tasks: `rtos.status`. */
export class StatusApi {
  constructor(private readonly kernel: Kernel) {}

  /** The total that `uxTaskGetSystemState` gives: cycles since the scheduler started, or 0 unless `generateRunTimeStats` is on. */
  get totalRunCycles(): Cycles {
    return this.kernel.settings.generateRunTimeStats ? totalRunCycles(this.kernel) : 0;
  }

  /** `vTaskGetInfo` */
  of(task: Task): Operation<TaskStatus> {
    return this.kernel.call('vTaskGetInfo', 'task', task.controlBlock, () => {
      this.kernel.require('useTraceFacility');
      return readStatus(this.kernel, task.controlBlock, false);
    });
  }

  /** `uxTaskGetSystemState` */
  all(): Operation<TaskStatus[]> {
    const { kernel } = this;
    return kernel.call('uxTaskGetSystemState', 'task', undefined, function* (): Steps<TaskStatus[]> {
      kernel.require('useTraceFacility');
      return (yield* readSystemState(kernel, Infinity)).statuses;
    });
  }

  /** `uxTaskCallForEachTask`, which is later than V11.3.0. `visit` runs with the scheduler suspended. Gives how many tasks there are. */
  forEach(visit: Body<[task: Task]>): Operation<number> {
    const { kernel } = this;
    return kernel.call('uxTaskCallForEachTask', 'task', undefined, function* (): Steps<number> {
      kernel.require('useTraceFacility');
      kernel.suspendAll();
      if (kernel.spend()) yield;
      const tcbs = tasksInReportOrder(kernel);
      for (const tcb of tcbs)
        yield* codeOf(visit(Task.of(kernel, tcb)), 'the callback of uxTaskCallForEachTask');
      yield* resumeScheduler(kernel);
      return tcbs.length;
    });
  }

  /** @internal `eTaskGetState` as a call. The kernel can tell that a task has been deleted, so its handle is not refused. */
  stateOf(task: Task): Operation<TaskState> {
    return this.kernel.call('eTaskGetState', 'task', undefined, () =>
      readState(this.kernel, task.controlBlock),
    );
  }

  /** @internal `ulTaskGetRunTimePercent` as a call. It reads the total after the task's own time. */
  runPercentOf({ controlBlock: tcb }: Task): Operation<number> {
    const { kernel } = this;
    return kernel.call('ulTaskGetRunTimePercent', 'task', tcb, function* (): Steps<number> {
      return percentOf(yield* readRunCycles(kernel, tcb), totalRunCycles(kernel));
    });
  }

  /** @internal `ulTaskGetIdleRunTimePercent` as a call. It reads the total first, and masks only if that is enough. */
  idlePercent(): Operation<number> {
    const { kernel } = this;
    return kernel.call('ulTaskGetIdleRunTimePercent', 'task', undefined, function* (): Steps<number> {
      const total = totalRunCycles(kernel);
      return kernel.idle && total >= 100 ? percentOf(yield* readRunCycles(kernel, kernel.idle), total) : 0;
    });
  }

  /** `vTaskListTasks` and `vTaskList`: name, state, priority, high-water mark and number, a line for each task. It uses the heap. */
  taskList(): Operation<string> {
    return this.report('vTaskListTasks', ['useStatsFormatting'], ({ statuses }) =>
      this.table(
        statuses,
        (task) =>
          `${STATE_LETTERS[task.state]}\t${task.priority}\t${task.stackHighWaterMark}\t${task.number}`,
      ),
    );
  }

  /** `vTaskGetRunTimeStatistics` and `vTaskGetRunTimeStats`: name, cycles and share, a line for each task. It uses the heap. */
  runTimeTable(): Operation<string> {
    return this.report(
      'vTaskGetRunTimeStatistics',
      ['useStatsFormatting', 'generateRunTimeStats'],
      ({ statuses, totalCycles }) => {
        if (totalCycles < 100) return '';
        return this.table(
          statuses,
          ({ runCycles }) => `${runCycles}\t\t${percentOf(runCycles, totalCycles) || '<1'}%`,
        );
      },
    );
  }

  /** `xTaskGetHandle` */
  find(name: string): Operation<Task | undefined> {
    const { kernel } = this;
    return kernel.call('xTaskGetHandle', 'task', undefined, function* (): Steps<Task | undefined> {
      kernel.require('includeGetHandle');
      const { maxTaskNameLength } = kernel.settings;
      if (name.length >= maxTaskNameLength) {
        throw invalidArgument(
          `xTaskGetHandle was given "${name}", but names are cut to ${maxTaskNameLength - 1} characters.`,
          'Give the name as it was cut, or raise configMAX_TASK_NAME_LEN.',
        );
      }
      const namesakes = tasksInReportOrder(kernel).filter((task) => task.name === name);
      const found = namesakes.find(({ deletion }) => !deletion) ?? namesakes[0];
      kernel.suspendAll();
      yield* resumeScheduler(kernel);
      return found && Task.of(kernel, found);
    });
  }

  /** The kernel borrows an array from the heap for these. The text is empty if there is no room, or too little. */
  private report(
    name: string,
    settings: SettingName[],
    present: (status: SystemStatus) => string,
  ): Operation<string> {
    const { kernel } = this;
    return kernel.call(name, 'task', undefined, function* (): Steps<string> {
      for (const setting of ['useTraceFacility', ...settings] as const) kernel.require(setting);
      const room = kernel.tasks.size;
      const array = yield* allocate(kernel, room * kernel.sizes.taskStatus, `the array of ${name}`);
      if (array === 0) return '';
      const text = present(yield* readSystemState(kernel, room));
      yield* free(kernel, array);
      return text;
    });
  }

  private table(statuses: TaskStatus[], columns: (status: TaskStatus) => string): string {
    const width = this.kernel.settings.maxTaskNameLength - 1;
    return statuses.map((status) => `${status.name.padEnd(width)}\t${columns(status)}\r\n`).join('');
  }
}
