import { REGISTERS } from '@rtos/cortex-m';
import type { Kernel } from '@rtos/scheduler';
import type { Machine } from '../machine/machine';
import { variablesOf } from './kernel-layout';

const SYST_INTERRUPTS = 0b11;
const SYST_CLKSOURCE = 1 << 2;

/** Lets exploring bring the first tick forward, as the scheduler, or a program that has none, starts SysTick. */
export function varyTickPhase({ hardware, peripherals, elf }: Machine, kernel: Kernel): void {
  const { sysTick, chip } = hardware;
  const { variation } = kernel;
  if (variation === undefined) return;
  const hasScheduler = variablesOf(elf) !== undefined;
  let hasVaried = false;
  peripherals.listeners.push({
    afterStore(address, value) {
      const starts = address === REGISTERS.SYST_CSR && (value & SYST_INTERRUPTS) === SYST_INTERRUPTS;
      if (!starts || hasVaried || (hasScheduler && kernel.phase !== 'started')) return;
      hasVaried = true;
      const periodCycles =
        (sysTick.current || sysTick.reload + 1) * (value & SYST_CLKSOURCE ? 1 : chip.referenceClockDivider);
      // The store that starts it takes two cycles.
      sysTick.advance(variation.tickLead(Math.max(0, periodCycles - 3)));
    },
  });
}
