import type { Address } from '@rtos/core';
import type { Core } from '@rtos/thumb';
import type { Instructions } from './instructions';
import type { FirmwareTask } from './tasks';

/** Keeps each task's deepest stack pointer. Exception frames do not count, as headroom allows for a whole context. */
export class StackDepths {
  /** Each hears of a task whose `lowestSp` has just fallen. */
  readonly listeners: ((task: FirmwareTask) => void)[] = [];
  running: FirmwareTask | undefined = undefined;

  constructor(
    private readonly core: Core,
    instructions: Instructions,
  ) {
    core.observe({
      onDeeperStack: (sp) => {
        const { running } = this;
        if (running === undefined || core.lowestPsp === running.lowestSp) return;
        if (instructions.isInBurst && core.ipsr === 0) this.reach(running, sp);
        else core.lowestPsp = running.lowestSp;
      },
    });
  }

  switchTo(task: FirmwareTask | undefined): void {
    this.running = task;
    this.core.lowestPsp = task?.lowestSp ?? 0;
  }

  /** Also for a depth that no instruction shows, such as that of a served call. */
  reach(task: FirmwareTask, sp: Address): void {
    if (sp >= task.lowestSp) return;
    task.lowestSp = sp;
    if (task === this.running) this.core.lowestPsp = sp;
    for (const listener of this.listeners) listener(task);
  }
}
