import type { Address, Cycles, Operation, SettingName, TaskState } from '@rtos/core';
import { invalidArgument } from '../faults';
import type { Kernel } from '../kernel';
import type { TaskBlock } from '../task-block';
import { Task } from './task';

/** `TaskStatus_t` */
export interface TaskStatus {
  readonly task: Task;
  readonly name: string;
  /** `xTaskNumber`, which the kernel gave it at creation. */
  readonly number: number;
  readonly state: TaskState;
  readonly priority: number;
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

  /** `vTaskGetInfo` */
  of(task: Task): Operation<TaskStatus> {
    return this.kernel.call('vTaskGetInfo', 'task', task.block, () => {
      this.kernel.require('useTraceFacility');
      return this.statusOf(task.block);
    });
  }

  /** `uxTaskGetSystemState` */
  all(): Operation<TaskStatus[]> {
    return this.report('uxTaskGetSystemState', [], (statuses) => statuses);
  }

  /** `vTaskListTasks` and `vTaskList`: name, state, priority, high-water mark and number, a line for each task. */
  taskList(): Operation<string> {
    return this.report('vTaskListTasks', ['useStatsFormatting'], (statuses) =>
      this.table(
        statuses,
        (task) =>
          `${STATE_LETTERS[task.state]}\t${task.priority}\t${task.stackHighWaterMark}\t${task.number}`,
      ),
    );
  }

  /** `vTaskGetRunTimeStatistics` and `vTaskGetRunTimeStats`: name, cycles and share, a line for each task. */
  runTimeTable(): Operation<string> {
    return this.report(
      'vTaskGetRunTimeStatistics',
      ['useStatsFormatting', 'generateRunTimeStats'],
      (statuses) => {
        const onePercent = Math.floor(this.kernel.now / 100);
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
      const found = this.survey().find((task) => task.name === name);
      kernel.suspendAll();
      kernel.resumeAll();
      return found && Task.of(kernel, found);
    });
  }

  private report<Result>(
    name: string,
    settings: SettingName[],
    present: (statuses: TaskStatus[]) => Result,
  ): Operation<Result> {
    const { kernel } = this;
    return kernel.call(name, 'task', undefined, () => {
      for (const setting of ['useTraceFacility', ...settings] as const) kernel.require(setting);
      kernel.suspendAll();
      const statuses = this.survey().map((task) => this.statusOf(task));
      kernel.resumeAll();
      return present(statuses);
    });
  }

  private survey(): TaskBlock[] {
    return this.kernel.lists.inReportOrder().flatMap((list) => [...list]);
  }

  private statusOf(block: TaskBlock): TaskStatus {
    const task = Task.of(this.kernel, block);
    const { name, state, priority, basePriority, stackHighWaterMark } = task;
    const runCycles = this.kernel.settings.generateRunTimeStats ? block.runCycles : 0;
    const { creationNumber: number, stack } = block;
    return {
      task,
      name,
      number,
      state,
      priority,
      basePriority,
      runCycles,
      stackAddress: stack.address,
      stackHighWaterMark,
    };
  }

  private table(statuses: TaskStatus[], columns: (status: TaskStatus) => string): string {
    const width = this.kernel.settings.maxTaskNameLength - 1;
    return statuses.map((status) => `${status.name.padEnd(width)}\t${columns(status)}\r\n`).join('');
  }
}
