import { alignUp, Fault } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import type { Tcb } from './tcb';

export function announceStack({ emit, now }: Cpu, { id, stack }: Tcb): void {
  const { usedBytes, headroomBytes, contextAddress } = stack;
  emit.stackChanged?.({ type: 'stackChanged', at: now, task: id, usedBytes, headroomBytes, contextAddress });
}

/** Counts the stack that a kernel call takes for a moment, below what the task has declared. */
export function noteKernelStack(cpu: Cpu, task: Tcb): void {
  const { stack, context } = task;
  const { usedBytes, headroomBytes } = stack;
  stack.use(usedBytes + context.kernelStackBytes);
  if (stack.spareBytes < 0) {
    announceStack(cpu, task);
    throw stackOverflow(cpu, task);
  }
  stack.use(usedBytes);
  if (stack.headroomBytes < headroomBytes) announceStack(cpu, task);
}

export function stackOverflow(cpu: Cpu, task: Tcb): Fault {
  const { size, usedBytes, contextBytes, spareBytes, layout } = task.stack;
  const { stackWordSize, alignment } = layout;
  const neededDepth = alignUp(size - spareBytes, Math.max(alignment, stackWordSize)) / stackWordSize;
  return new Fault('stack-overflow', {
    message:
      `The stack of ${task.label} has ${size} bytes, and is ${-spareBytes} short of holding the ${usedBytes} in use ` +
      `and the ${contextBytes} of a saved context. The next interrupt or switch writes over its neighbour in memory.`,
    fix: `Give the task a stack depth of at least ${neededDepth} words, and a margin beyond that.`,
    objects: [task.name],
    numbers: { stackBytes: size, usedBytes, contextBytes, neededDepth },
    source: cpu.locate(),
  });
}
