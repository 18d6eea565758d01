import { type Id, MAIN_ID } from '@rtos/core';
import type { System } from '@rtos/system';
import type { Machine } from '../machine/machine';

/** Follows each task's priority and state, for GDB's list of threads. */
export class TaskStates {
  private readonly priorities = new Map<Id, number>();
  private readonly states = new Map<Id, string>();

  constructor({ bus }: System) {
    const become =
      (state: string) =>
      ({ task }: { task: Id }): void =>
        void this.states.set(task, state);
    const notePriority = ({ task, priority }: { task: Id; priority: number }): void =>
      void this.priorities.set(task, priority);
    bus.handle({
      taskCreated: notePriority,
      priorityChanged: notePriority,
      taskReady: become('ready'),
      taskBlocked: become('blocked'),
      taskSuspended: become('suspended'),
      taskDeleted: become('deleted'),
      taskRemoved: ({ task }) => [this.priorities, this.states].forEach((map) => map.delete(task)),
    });
  }

  /** The document of `qXfer:threads`. A handler runs on top of the thread that it has interrupted. */
  describe({ tasks, cpu }: Machine, current: Id): string {
    const running = cpu.context.kind === 'interrupt' ? `interrupted by ${cpu.context.name}` : 'running';
    const thread = (id: Id, name: string): string => {
      const state = id === current ? running : this.states.get(id);
      const priority = this.priorities.has(id) ? `, priority ${this.priorities.get(id)}` : '';
      return `<thread id="${id.toString(16)}" name="${escaped(name)}">${escaped(`${state}${priority}`)}</thread>`;
    };
    const others = tasks.has(current)
      ? []
      : [thread(current, current === MAIN_ID ? 'main' : cpu.thread.name)];
    const all = [...others, ...[...tasks.values()].map(({ id, name }) => thread(id, name))];
    return `<?xml version="1.0"?><threads>${all.join('')}</threads>`;
  }
}

/** A task's name is the firmware's text. It must break neither the document nor GDB's terminal. */
function escaped(text: string): string {
  return text.replace(/[^ -~]|["&'<>]/gu, (character) =>
    /\p{C}/u.test(character) ? '?' : `&#${character.codePointAt(0)};`,
  );
}
