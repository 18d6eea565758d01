import { alignUp, Fault, type Steps } from '@rtos/core';
import type { Outcome } from '@rtos/cpu';
import { codeOf, invalidArgument, wholeNumber } from './faults';
import type { Kernel } from './kernel';
import type { Tcb } from './tcb';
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
  const { usedBytes, headroomBytes, contextAddress } = stack;
  kernel.emit.stackChanged?.({
    type: 'stackChanged',
    at: kernel.now,
    task: task.id,
    usedBytes,
    headroomBytes,
    contextAddress,
  });
  return stack.spareBytes < 0 ? overflow(kernel, task) : undefined;
}

export function* overflow(kernel: Kernel, task: Tcb): Steps {
  const { size, usedBytes, contextBytes, spareBytes } = task.stack;
  const { stackWordSize, alignment } = kernel.layout;
  const neededDepth = alignUp(size - spareBytes, Math.max(alignment, stackWordSize)) / stackWordSize;
  const fault = new Fault('stack-overflow', {
    message:
      `The stack of ${task.label} has ${size} bytes, and is ${-spareBytes} short of holding the ${usedBytes} in use ` +
      `and the ${contextBytes} of a saved context. The next interrupt or switch writes over its neighbour in memory.`,
    fix: `Give the task a stack depth of at least ${neededDepth} words, and a margin beyond that.`,
    objects: [task.name],
    numbers: { stackBytes: size, usedBytes, contextBytes, neededDepth },
    source: kernel.cpu.locate(),
  });
  if (kernel.hooks.stackOverflow) yield* codeOf(kernel.hooks.stackOverflow(task), 'the stack overflow hook');
  throw fault;
}

/** Brings memory up to date with the context and the top-of-stack pointer of each task that is not running. */
export function writeSavedContexts({ tasks, cpu, layout }: Kernel): void {
  for (const { stack, address, context } of tasks.values()) {
    if (stack.spareBytes < 0) continue;
    if (context !== cpu.thread) stack.writeContext(cpu.memory);
    writeLittleEndian(cpu.memory, address, stack.savedTop, layout.pointerSize);
  }
}
