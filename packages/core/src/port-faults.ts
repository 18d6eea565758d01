import { Fault } from './errors';

/** Refuses a line number that a controller with `count` lines does not have. */
export function checkIrq(irq: number, count: number): number {
  if (Number.isInteger(irq) && irq >= 0 && irq < count) return irq;
  throw new Fault('invalid-argument', {
    message: `There is no interrupt line ${irq} on this port.`,
    fix: `Use a line from 0 to ${count - 1}.`,
  });
}

/** The fault for leaving a critical section that was never entered. */
export function unbalancedCriticalExit(): Fault {
  return new Fault('unbalanced-call', {
    message: 'taskEXIT_CRITICAL was called with no critical section open.',
    fix: 'Pair each taskEXIT_CRITICAL with one earlier taskENTER_CRITICAL, on every path through the code.',
  });
}
