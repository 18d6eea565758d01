import type { Steps } from '@rtos/core';
import type { Outcome } from '@rtos/cpu';
import { codeOf, invalidArgument, wholeNumber } from './faults';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';
import { announceStack, stackOverflow } from './stack-overflow';
import { writeLittleEndian } from './task-stack';

/** The task whose stack the running code is on. */
export function stackOwner(kernel: Kernel): Tcb {
  if (kernel.cpu.context.kind === 'task') return kernel.running;
  throw invalidArgument(
    `${kernel.cpu.callName} was called outside a task. Only the stacks of tasks are accounted for.`,
    'Declare stack use in tasks alone.',
  );
}

/** Declares how many bytes of its stack a task has in use from now on. */
export function useStack(kernel: Kernel, task: Tcb, bytes: number): Outcome<void> {
  const { stack } = task;
  stack.use(wholeNumber(kernel.cpu.callName, 'a number of bytes', bytes));
  task.context.kernelStackBytes = 0;
  announceStack(kernel.cpu, task);
  return stack.spareBytes < 0 ? overflow(kernel, task) : undefined;
}

export function* overflow(kernel: Kernel, task: Tcb): Steps {
  const fault = stackOverflow(kernel.cpu, task);
  if (kernel.hooks.stackOverflow) yield* codeOf(kernel.hooks.stackOverflow(task), 'the stack overflow hook');
  throw fault;
}

/** Brings memory up to date with the context and the top-of-stack pointer of each task that is not running. */
export function writeSavedContexts(kernel: Kernel): void {
  const { tasks, cpu, layout, firmware } = kernel;
  if (firmware) return;
  for (const { stack, address, context } of tasks.values()) {
    if (stack.spareBytes < 0) continue;
    if (context !== cpu.thread) stack.writeContext(cpu.memory);
    writeLittleEndian(cpu.memory, address, stack.savedTop, layout.pointerSize);
  }
}
