import { REGISTERS } from '@rtos/cortex-m';
import type { Kernel } from '@rtos/scheduler';
import type { Machine } from '../machine/machine';
import { cyclesPerCount, raisesTicks } from '../machine/sys-tick';
import { variablesOf } from './kernel-layout';

/** Lets exploring bring the first tick forward, as the scheduler, or a program that has none, starts SysTick. */
export function varyTickPhase({ hardware, peripherals, elf }: Machine, kernel: Kernel): void {
  const { sysTick, chip } = hardware;
  const { variation } = kernel;
  if (variation === undefined) return;
  const hasScheduler = variablesOf(elf) !== undefined;
  let hasVaried = false;
  peripherals.listeners.push({
    afterStore(address, value) {
      const starts = address === REGISTERS.SYST_CSR && raisesTicks(value);
      if (!starts || hasVaried || (hasScheduler && kernel.phase !== 'started')) return;
      hasVaried = true;
      const periodCycles = (sysTick.current || sysTick.reload + 1) * cyclesPerCount(value, chip);
      // The store that starts it takes two cycles.
      sysTick.advance(variation.tickLead(Math.max(0, periodCycles - 3)));
    },
  });
}
