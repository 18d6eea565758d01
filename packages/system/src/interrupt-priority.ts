import { formatPriority } from '@rtos/core';
import { invalidArgument, type Kernel } from '@rtos/scheduler';

/** The register's value for a level. As in CMSIS, what is shifted out at the top is lost. */
export function priorityOfLevel({ processor, cpu }: Kernel, name: string, level: number): number {
  if (!Number.isInteger(level) || level < 0)
    throw invalidArgument(`Interrupt "${name}" was given level ${level}.`, 'Give a whole number, 0 or more.');
  const { priorityBits } = processor.interrupts;
  const kept = level % 2 ** priorityBits;
  if (kept !== level && priorityBits > 0) {
    cpu.warn('priority-bits', {
      message: `Interrupt "${name}" was given level ${level}, but the chip has ${priorityBits} priority bits, so it has level ${kept}.`,
      fix: `Give a level from 0 to ${2 ** priorityBits - 1}.`,
      objects: [name],
      numbers: { level, kept, priorityBits },
    });
  }
  return kept << (8 - priorityBits);
}

export function nameOfLine({ processor }: Kernel, irq: number): string {
  return processor.interrupts.inspect().find((line) => line.irq === irq)?.name ?? `${irq}`;
}

/** Warns if the chip drops some bits of a priority, as it does when a level is given in its place. */
export function checkPriorityBits(
  kernel: Kernel,
  irq: number,
  priority: number,
  advise: (level: number) => string,
): void {
  const { priorityBits } = kernel.processor.interrupts;
  const kept = priority & (0xff00 >> priorityBits);
  // All ones is the usual way to ask for the lowest priority on any chip.
  if (kept === priority || priority === 0xff || priorityBits === 0) return;
  const name = nameOfLine(kernel, irq);
  const isLevel = priority < 2 ** priorityBits;
  kernel.cpu.warn('priority-bits', {
    message: `Interrupt "${name}" was given priority ${priority}, but the chip keeps only the top ${priorityBits} bits of the register, so it has ${formatPriority(kept)}${kept === 0 ? ', the most urgent' : ''}.`,
    fix: `${isLevel ? `If ${priority} is the number that CMSIS or CubeMX shows` : 'To say just that'}, write ${advise(isLevel ? priority : kept >> (8 - priorityBits))}.`,
    objects: [name],
    numbers: { priority, kept, priorityBits },
  });
}
