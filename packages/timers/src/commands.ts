import type { Body, Steps, TickDuration, Ticks } from '@rtos/core';
import {
  createControlBlock,
  type IsrResult,
  type QueueControlBlock,
  QueueRegistry,
  send,
  sendFromISR,
} from '@rtos/queue';
import { invalidArgument, type Kernel, kernelStorage, stepsOf } from '@rtos/scheduler';
import type { TimerControlBlock } from './timer-control-block';

/** A message to the timer task. */
export type Command =
  | { readonly kind: 'start'; readonly timer: TimerControlBlock; readonly issuedAt: Ticks }
  | { readonly kind: 'change-period'; readonly timer: TimerControlBlock; readonly period: Ticks }
  | { readonly kind: 'stop' | 'delete'; readonly timer: TimerControlBlock }
  | { readonly kind: 'call'; readonly body: Body };

/** The way to the timer task. Its queue is made with the first timer, or else as the scheduler starts. */
export class CommandQueue {
  queue: QueueControlBlock<Command> | undefined = undefined;

  constructor(private readonly kernel: Kernel) {}

  *open(): Steps {
    const { kernel } = this;
    kernel.enterCritical();
    if (this.queue === undefined) {
      const queue = yield* createControlBlock<Command>(
        kernel,
        { name: 'TmrQ', storage: kernelStorage(kernel) },
        {
          kind: 'queue',
          length: kernel.settings.timerQueueLength,
          itemSize: kernel.sizes.timerCommand,
          role: 'timer-commands',
        },
      );
      if (queue.address !== 0) kernel.service(QueueRegistry).add((this.queue = queue), queue.name);
    }
    if (kernel.exitCritical(kernel.cost.openTimerQueue)) yield;
  }

  /** A command about a timer waits for room only while the scheduler is running. */
  *post(command: Command, wait: TickDuration): Steps<boolean> {
    const { kernel, queue } = this;
    if (queue === undefined) return this.refuse(command);
    if (kernel.spend(command.kind === 'call' ? kernel.cost.pendCall : kernel.cost.timerCommand)) yield;
    const mayWait = command.kind === 'call' || (kernel.phase === 'started' && kernel.suspension === 0);
    return yield* stepsOf(send(queue, command, mayWait ? kernel.waitIn(wait) : 0, 'back'));
  }

  postFromISR(command: Command): IsrResult {
    const { kernel, queue } = this;
    if (queue === undefined) return { ok: this.refuse(command), woke: false };
    const result = sendFromISR(queue, command, 'back');
    kernel.spend(kernel.cost.timerCommandFromISR);
    return result;
  }

  private refuse(command: Command): false {
    if (command.kind !== 'call') return false;
    throw invalidArgument(
      `${this.kernel.cpu.callName} needs the timer task's queue, which is made only with the first timer or as the scheduler starts.`,
      'Make the call after vTaskStartScheduler, or create a timer first.',
    );
  }
}
