// What a value of SysTick's control register, SYST_CSR, says.
import type { Cycles } from '@rtos/core';
import type { CortexMHardware } from '@rtos/cortex-m';

const ENABLE = 1 << 0;
const TICKINT = 1 << 1;
const CLKSOURCE = 1 << 2;

export const isCounting = (control: number): boolean => (control & ENABLE) !== 0;

export const raisesTicks = (control: number): boolean => isCounting(control) && (control & TICKINT) !== 0;

export const countsCoreClock = (control: number): boolean => (control & CLKSOURCE) !== 0;

export const cyclesPerCount = (control: number, chip: CortexMHardware['chip']): Cycles =>
  countsCoreClock(control) ? 1 : chip.referenceClockDivider;
