import { type Settings, SETTINGS } from '@rtos/core';
import type { ConfigHeader } from '../header';
import type { Complaint } from './check';

export interface TickFigures {
  readonly bits: number;
  /** The period that the timer really gives, since its reload value is a whole number. */
  readonly periodSeconds: number;
  readonly sysTickReload: number;
  /** `portMAX_DELAY`, which is also how long the tick count takes to wrap. */
  readonly longestDelayTicks: number;
  readonly longestDelaySeconds: number;
}

const RATE = SETTINGS.tickRateHz.cName;
const HIGHEST_RELOAD = 0xff_ffff;
const MILLISECONDS_PER_SECOND = 1000;

export function tickFigures(settings: Settings): TickFigures {
  const timerHz = timerHzOf(settings);
  const counts = Math.max(1, Math.floor(timerHz / settings.tickRateHz));
  const bits = settings.use16BitTicks ? 16 : 32;
  const longestDelayTicks = 2 ** bits - 1;
  const periodSeconds = counts / timerHz;
  return {
    bits,
    periodSeconds,
    sysTickReload: counts - 1,
    longestDelayTicks,
    longestDelaySeconds: longestDelayTicks * periodSeconds,
  };
}

export function* checkTick(settings: Settings, { values }: ConfigHeader): Iterable<Complaint> {
  const { tickRateHz } = settings;
  if (tickRateHz > MILLISECONDS_PER_SECOND) {
    const message =
      `${RATE} is ${tickRateHz}, above 1000 Hz, so portTICK_PERIOD_MS is 0 and code that divides by it fails. ` +
      'Convert times with pdMS_TO_TICKS.';
    yield { code: 'tick-rate', setting: RATE, message };
  }
  const { sysTickReload } = tickFigures(settings);
  if (sysTickReload > HIGHEST_RELOAD) {
    const timerHz = timerHzOf(settings);
    const clockIsKnown = SETTINGS[settings.sysTickClockHz ? 'sysTickClockHz' : 'cpuClockHz'].cName in values;
    const message =
      `${RATE} is ${tickRateHz}, which at ${clockIsKnown ? '' : 'the assumed '}${timerHz} Hz needs a SysTick reload of ${sysTickReload}. ` +
      `The register has 24 bits, so ticks come too fast. Use at least ${Math.ceil(timerHz / (HIGHEST_RELOAD + 1))} Hz, ` +
      'or a slower configSYSTICK_CLOCK_HZ.';
    yield { code: 'systick-reload', setting: RATE, message };
  }
}

function timerHzOf({ sysTickClockHz, cpuClockHz }: Settings): number {
  return sysTickClockHz || cpuClockHz;
}
