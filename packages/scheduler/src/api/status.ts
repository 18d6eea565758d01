import {
  type Address,
  type Body,
  type Cycles,
  type Operation,
  type SettingName,
  type Steps,
  type TaskState,
} from '@rtos/core';
import { allocate, free } from '../allocation';
import { codeOf, invalidArgument } from '../faults';
import type { Kernel } from '../kernel';
import type { Tcb } from '../tcb';
import { Task, totalRunCycles } from './task';

/** `TaskStatus_t` */
export interface TaskStatus {
  readonly task: Task;
  readonly name: string;
  /** `xTaskNumber`, which the kernel gave it at creation. */
  readonly number: number;
  readonly state: TaskState;
  readonly priority: number;
  /** 0 unless `useMutexes` is on. */
  readonly basePriority: number;
  /** 0 unless `generateRunTimeStats` is on. */
  readonly runCycles: Cycles;
  readonly stackAddress: Address;
  readonly stackHighWaterMark: number;
}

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
      return this.kernel.critical(() => this.statusOf(task.controlBlock));
    });
  }

  /** `uxTaskGetSystemState` */
  all(): Operation<TaskStatus[]> {
    return this.kernel.call('uxTaskGetSystemState', 'task', undefined, () => {
      this.kernel.require('useTraceFacility');
      return this.statuses();
    });
  }

  /** `uxTaskCallForEachTask`, from V11.3.1. `visit` runs with the scheduler suspended. Gives how many tasks there are. */
  forEach(visit: Body<[task: Task]>): Operation<number> {
    const { kernel } = this;
    const survey = (): Tcb[] => this.survey();
    return kernel.call('uxTaskCallForEachTask', 'task', undefined, function* (): Steps<number> {
      kernel.require('useTraceFacility');
      kernel.suspendAll();
      const tcbs = survey();
      for (const tcb of tcbs)
        yield* codeOf(visit(Task.of(kernel, tcb)), 'the callback of uxTaskCallForEachTask');
      kernel.resumeAll();
      return tcbs.length;
    });
  }

  /** `vTaskListTasks` and `vTaskList`: name, state, priority, high-water mark and number, a line for each task. It uses the heap. */
  taskList(): Operation<string> {
    return this.report('vTaskListTasks', ['useStatsFormatting'], (statuses) =>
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
      (statuses) => {
        const onePercent = Math.floor(this.totalRunCycles / 100);
        if (onePercent === 0) return '';
        return this.table(
          statuses,
          ({ runCycles }) => `${runCycles}\t\t${Math.floor(runCycles / onePercent) || '<1'}%`,
        );
      },
    );
  }

  /** `xTaskGetHandle` */
  find(name: string): Operation<Task | undefined> {
    const { kernel } = this;
    return kernel.call('xTaskGetHandle', 'task', undefined, () => {
      kernel.require('includeGetHandle');
      const { maxTaskNameLength } = kernel.settings;
      if (name.length >= maxTaskNameLength) {
        throw invalidArgument(
          `xTaskGetHandle was given "${name}", but names are cut to ${maxTaskNameLength - 1} characters.`,
          'Give the name as it was cut, or raise configMAX_TASK_NAME_LEN.',
        );
      }
      const namesakes = this.survey().filter((task) => task.name === name);
      const found = namesakes.find(({ deletion }) => !deletion) ?? namesakes[0];
      kernel.suspendAll();
      kernel.resumeAll();
      return found && Task.of(kernel, found);
    });
  }

  /** The kernel borrows an array from the heap for these. The text is empty if there is no room, or too little. */
  private report(
    name: string,
    settings: SettingName[],
    present: (statuses: TaskStatus[]) => string,
  ): Operation<string> {
    const { kernel } = this;
    const statuses = (): TaskStatus[] => this.statuses();
    return kernel.call(name, 'task', undefined, function* (): Steps<string> {
      for (const setting of ['useTraceFacility', ...settings] as const) kernel.require(setting);
      const room = kernel.tasks.size;
      const array = yield* allocate(kernel, room * kernel.sizes.taskStatus, `the array of ${name}`);
      if (array === 0) return '';
      const text = kernel.tasks.size > room ? '' : present(statuses());
      if (kernel.preempted) yield;
      yield* free(kernel, array);
      return text;
    });
  }

  private statuses(): TaskStatus[] {
    this.kernel.suspendAll();
    const statuses = this.survey().map((task) => this.statusOf(task));
    this.kernel.resumeAll();
    return statuses;
  }

  private survey(): Tcb[] {
    return this.kernel.lists.inReportOrder().flatMap((list) => [...list]);
  }

  private statusOf(tcb: Tcb): TaskStatus {
    const task = Task.of(this.kernel, tcb);
    const { name, state, priority, stackAddress, stackHighWaterMark } = task;
    const { generateRunTimeStats, useMutexes } = this.kernel.settings;
    return {
      task,
      name,
      number: tcb.creationNumber,
      state,
      priority,
      basePriority: useMutexes ? task.basePriority : 0,
      runCycles: generateRunTimeStats ? task.runCycles : 0,
      stackAddress,
      stackHighWaterMark,
    };
  }

  private table(statuses: TaskStatus[], columns: (status: TaskStatus) => string): string {
    const width = this.kernel.settings.maxTaskNameLength - 1;
    return statuses.map((status) => `${status.name.padEnd(width)}\t${columns(status)}\r\n`).join('');
  }
}
