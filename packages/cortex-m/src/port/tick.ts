import { type Cycles, Fault, type Settings } from '@rtos/core';
import { LARGEST_RELOAD, SYST_CLKSOURCE, SYST_ENABLE, SYST_TICKINT, type SysTick } from '../systick';

/** Starts SysTick at the tick's rate, `lead` cycles into its period. */
export function setUpTick(sysTick: SysTick, settings: Settings, lead: Cycles): void {
  const { cpuClockHz, sysTickClockHz, tickRateHz } = settings;
  const timerHz = sysTickClockHz || cpuClockHz;
  const reload = Math.floor(timerHz / tickRateHz) - 1;
  if (reload < 1 || reload > LARGEST_RELOAD) throw reloadOutOfRange(reload, timerHz);
  sysTick.control = 0;
  sysTick.restart();
  sysTick.reload = reload;
  sysTick.control = SYST_ENABLE | SYST_TICKINT | (sysTickClockHz === 0 ? SYST_CLKSOURCE : 0);
  sysTick.advance(lead);
}

function reloadOutOfRange(reload: number, timerHz: number): Fault {
  const slowestHz = Math.ceil(timerHz / (LARGEST_RELOAD + 1));
  return new Fault('invalid-argument', {
    message: `The tick needs a SysTick reload value of ${reload}, but the register works from 1 to ${LARGEST_RELOAD}. On a device the tick comes at the wrong rate, or never.`,
    fix: `Set configTICK_RATE_HZ from ${slowestHz} to ${Math.floor(timerHz / 2)}, or give SysTick another clock with configSYSTICK_CLOCK_HZ.`,
    numbers: { reload },
  });
}
