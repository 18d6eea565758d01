import type { Bus } from '@rtos/bus';
import type { Id } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { CallTracker } from './call-tracker';
import type { StackProfile } from './profile';
import { EMPTY_STACK, profileOfSnapshot, type Snapshot, suggestedSizeFor } from './stack-path';

interface TaskStack {
  deepest: Snapshot;
  sizeBytes: number;
  headroomBytes: number;
  neededBytes: number;
}

/** Keeps the calls that were under way when each task's stack was at its deepest. */
export class TaskStacks {
  private readonly byName = new Map<string, TaskStack>();
  private readonly instances = new Map<Id, { stack: TaskStack; sizeBytes: number }>();

  constructor(
    private readonly machine: Machine,
    private readonly tracker: CallTracker,
    bus: Bus,
  ) {
    bus.handle({
      taskCreated: ({ task, name, stack: { size, headroomBytes } }) => {
        const stack = this.byName.get(name) ?? {
          deepest: EMPTY_STACK,
          sizeBytes: size,
          headroomBytes,
          neededBytes: 0,
        };
        this.byName.set(name, stack);
        this.instances.set(task, { stack, sizeBytes: size });
        this.note(task, 0, headroomBytes);
      },
      stackChanged: ({ task, usedBytes, headroomBytes }) => this.note(task, usedBytes, headroomBytes),
      taskRemoved: ({ task }) => this.instances.delete(task),
    });
  }

  read(name: string): StackProfile {
    const { deepest = EMPTY_STACK, sizeBytes, headroomBytes, neededBytes = 0 } = this.byName.get(name) ?? {};
    const suggestedBytes = suggestedSizeFor(neededBytes);
    return { ...profileOfSnapshot(this.machine, deepest), sizeBytes, headroomBytes, suggestedBytes };
  }

  private note(id: Id, usedBytes: number, headroomBytes: number): void {
    const { machine, tracker } = this;
    const { stack, sizeBytes = 0 } = this.instances.get(id) ?? {};
    if (!stack) return;
    stack.neededBytes = Math.max(stack.neededBytes, sizeBytes - headroomBytes);
    if (headroomBytes < stack.headroomBytes) Object.assign(stack, { sizeBytes, headroomBytes });
    const sp = machine.tasks.get(id)?.lowestSp;
    if (usedBytes <= stack.deepest.usedBytes || machine.cpu.context.id !== id || sp === undefined) return;
    stack.deepest = {
      usedBytes,
      at: tracker.settle(),
      calls: [...tracker.stack.calls],
      pc: machine.core.pc,
      sp,
    };
  }
}
