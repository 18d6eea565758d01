import type { Cycles } from '@rtos/core';
import type { Task } from '../state/waiting';
import { Tally } from './roster';
import { Samples } from './samples';
import type { TaskStatistics } from './types';

export class TaskTally extends Tally {
  /** The latest instance. */
  task: Task | undefined = undefined;
  readonly cyclesIn = { running: 0, ready: 0, blocked: 0, suspended: 0 };
  preemptions: number = 0;
  period: Cycles = NaN;
  stack: TaskStatistics['stack'] = undefined;
  readonly execution = new Samples();
  readonly response = new Samples();
  readonly endToEnd = new Samples();
  readonly jitter = new Samples();
  private settledAt: Cycles = 0;
  private settledCycles: Cycles = 0;

  begin(task: Task, now: Cycles): void {
    this.task = task;
    this.settledAt = now;
    this.settledCycles = task.cycles;
  }

  /** Books the time since the last call to the state that the task has been in. Call it before that state changes. */
  settle(now: Cycles): void {
    const { task, cyclesIn } = this;
    if (task === undefined) return;
    const running = task.cycles - this.settledCycles;
    const rest = now - this.settledAt - running;
    cyclesIn.running += running;
    if (task.status === 'ready') cyclesIn.ready += rest;
    else if (task.status === 'blocked') cyclesIn.blocked += rest;
    else if (task.status === 'suspended') cyclesIn.suspended += rest;
    this.begin(task, now);
  }

  /** Keeps the stack that came nearest to overflowing. */
  noteStack(stack: TaskStatistics['stack']): void {
    if (stack && stack.headroomBytes <= (this.stack?.headroomBytes ?? Infinity)) this.stack = stack;
  }

  absorb(other: this): void {
    for (const state of ['running', 'ready', 'blocked', 'suspended'] as const)
      this.cyclesIn[state] += other.cyclesIn[state];
    this.preemptions += other.preemptions;
    this.noteStack(other.stack);
    this.execution.absorb(other.execution);
    this.response.absorb(other.response);
    this.endToEnd.absorb(other.endToEnd);
    this.jitter.absorb(other.jitter);
  }
}
