import type { Cost } from '../costs/parts';
import type { Kernel } from '../kernel';

/** How a C getter protects what it reads. */
export type QueryGuard = 'none' | 'critical' | 'isr';

/** Reads as the C getter of that name does, under its guard and at its cost. */
export function runGetter<Result>(
  kernel: Kernel,
  cName: string,
  guard: QueryGuard,
  read: () => Result,
): Result {
  const { cost } = kernel;
  const ownCost = kernel.takesTime ? costByName(kernel, cName) : undefined;
  if (guard === 'critical') return kernel.critical(read, ownCost ?? cost.criticalGetter);
  if (guard === 'isr') kernel.checkISR();
  const result = read();
  if (ownCost === cost.uxTaskGetStackHighWaterMark) kernel.charge(cost.stackWordScanned, Number(result) || 0);
  kernel.chargeWhole(ownCost ?? (guard === 'isr' ? cost.isrGetter : cost.getter));
  kernel.spend();
  return result;
}

function costByName({ cost }: Kernel, cName: string): Cost | undefined {
  if (cName === 'xEventGroupGetBits') return cost.clearBits;
  const name = cName === 'uxTaskGetStackHighWaterMark2' ? 'uxTaskGetStackHighWaterMark' : cName;
  return Object.hasOwn(cost, name) ? cost[name as keyof typeof cost] : undefined;
}
