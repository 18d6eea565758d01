import { type Address, type Cycles, formatTime } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';

/** Says, as the run ends, where firmware that has yet to start its scheduler is. `startsAt` is when it would, if ever. */
export function reportLateStart(
  machine: Machine,
  startsAt: Cycles | undefined,
  lastRead: Address | undefined,
): void {
  const backtrace = machine.backtrace();
  const where = usersFrame(backtrace)?.function ?? 'start-up';
  const inside = backtrace[0]?.function === where ? '' : `, inside ${backtrace[0]?.function}`;
  if (startsAt !== undefined) {
    const time = formatTime(startsAt, machine.cpu.settings.cpuClockHz);
    const text = `the run ended in ${where}, and the scheduler starts only after about ${time}`;
    return machine.assume({ kind: 'kernel', text });
  }
  machine.warn('stuck-in-start-up', {
    message: `The scheduler never starts: the firmware is still in ${where}${inside}.`,
    fix: wayPast(machine, backtrace[0]?.function ?? where, lastRead),
    guess: 'No peripheral is modelled, so it may be waiting for one that the device has.',
  });
}

function wayPast(
  { assumptions, memory, hardware }: Machine,
  innermost: string,
  lastRead: Address | undefined,
): string {
  const input = assumptions.findLast(({ kind, address }) => kind === 'input' && address === lastRead);
  if (input?.address !== undefined) {
    const value = ((memory.read(input.address) & ~(input.mask ?? 0)) | (input.value ?? 0)) >>> 0;
    return `In a board file, give it what it waits for: registers: { ${formatAddress(input.address)}: ${formatAddress(value)} }.`;
  }
  const replace = `replace the function that waits: functions: { ${innermost}: "return 0;" }`;
  if (lastRead !== undefined)
    return `In a board file, pin the register that it keeps reading, as in registers: { ${formatAddress(lastRead)}: 1 }, or ${replace}.`;
  const line = hardware.nvic.inspect().findLast(({ irq, enabled }) => irq >= 0 && enabled);
  if (line)
    return `In a board file, raise the interrupt that it waits for, as in interrupts: { ${line.name}: { every: 1ms } }, or ${replace}.`;
  return `In a board file, ${replace}.`;
}
