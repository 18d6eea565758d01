import { type Board, Fault, formatPriority, type InterruptLine, isrFormOf, type Settings } from '@rtos/core';

const CEILING = 'configMAX_SYSCALL_INTERRUPT_PRIORITY';

export function taskCallInInterrupt(callName: string): Fault {
  const twin = isrFormOf(callName);
  return new Fault('task-call-in-isr', {
    message: `${callName} is for tasks, and was called in an interrupt. It takes a task's critical section, which would unmask interrupts under the code that was interrupted.`,
    fix: twin ? `Call ${twin} instead.` : 'It has no FromISR form: wake a task, and make the call there.',
  });
}

/** @internal */
export function aboveCeiling(
  { callName, settings }: Pick<Board, 'callName' | 'settings'>,
  { irq, priority }: InterruptLine,
): Fault {
  const { maxSyscallInterruptPriority: ceiling, priorityBits } = settings;
  const shift = 8 - priorityBits;
  return new Fault('isr-priority', {
    message: `${callName} was called at priority ${formatPriority(priority)}, which is more urgent than ${CEILING} (${formatPriority(ceiling)}), so critical sections do not hold it off.`,
    fix: `Give the interrupt a level from ${ceiling >> shift} to ${0xff >> shift}, as with NVIC_SetPriority(${irq}, ${ceiling >> shift}), which is a priority from ${formatPriority(ceiling)} to ${formatPriority((0xff << shift) & 0xff)}.`,
    numbers: { irq, priority, ceiling },
  });
}

export function splitPriorities({ callName }: Board, prigroup: number, largest: number): Fault {
  return new Fault('priority-grouping', {
    message: `${callName} was called while PRIGROUP is ${prigroup}, and the port allows at most ${largest} here. Some priority bits are then sub-priority, which BASEPRI cannot mask by.`,
    fix: 'Make every bit a preemption bit before any interrupt calls the kernel: NVIC_SetPriorityGrouping(0).',
    numbers: { prigroup, largest },
  });
}

/** What the port asserts of the ceiling as the scheduler starts. */
export function checkCeiling({ maxSyscallInterruptPriority: ceiling, priorityBits }: Settings): void {
  // With all 8 bits, bit 0 is always sub-priority.
  const step = Math.max(2, 2 ** (8 - priorityBits));
  if (ceiling > 0 && ceiling <= 0xff && ceiling % step === 0) return;
  const problem =
    ceiling === 0
      ? 'and a BASEPRI of 0 masks nothing'
      : `but BASEPRI on a device with ${priorityBits} priority bits masks only by multiples of ${step}, up to ${256 - step}`;
  const looksUnshifted = ceiling > 0 && ceiling * step <= 0xff;
  const nearest = Math.min(256 - step, Math.max(step, ceiling - (ceiling % step)));
  throw new Fault('invalid-argument', {
    message: `${CEILING} is ${ceiling}, ${problem}.`,
    fix: `Give it as the register holds it, in the top bits: ${formatPriority(looksUnshifted ? ceiling * step : nearest)}, for instance.`,
    numbers: { ceiling, priorityBits },
  });
}
