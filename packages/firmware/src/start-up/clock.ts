import type { Assumption, Settings } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { cyclesPerCount, isCounting } from '../machine/sys-tick';
import type { KernelDescription } from '../settings/describe-kernel';

const SLOWEST_HZ = 32_000;
const FASTEST_HZ = 2e9;
const LARGEST_RELOAD = 0xff_ffff;

export interface Clock {
  readonly settings: Partial<Settings>;
  readonly assumption?: Omit<Assumption, 'at'>;
}

const isPlausible = (hertz: number): boolean => hertz >= SLOWEST_HZ && hertz <= FASTEST_HZ;

const inMegahertz = (hertz: number): string => `${Number((hertz / 1e6).toPrecision(6))} MHz`;

/** The core's clock, and the tick rate where only running shows it, from a machine at the end of start-up. */
export function clockOf(
  machine: Machine,
  kernel: KernelDescription | undefined,
  given: Partial<Settings>,
): Clock {
  const { image, memory, hardware, cpu } = machine;
  const { sysTick, chip } = hardware;
  const variable = memory.peek(image.addressOf('SystemCoreClock') ?? -1) ?? 0;
  const isTicking = isCounting(sysTick.control) && sysTick.reload < LARGEST_RELOAD;
  const tickCycles = isTicking ? (sysTick.reload + 1) * cyclesPerCount(sysTick.control, chip) : 0;
  const isKnown = (name: keyof Settings): boolean =>
    given[name] !== undefined || (kernel !== undefined && kernel.origins[name].kind !== 'assumed');
  const choose = (cpuClockHz: number, why: string | undefined): Clock => {
    const tickRateHz = Math.round(cpuClockHz / tickCycles);
    const learnsRate = kernel !== undefined && !isKnown('tickRateHz') && tickCycles > 0 && tickRateHz > 0;
    return {
      settings: { cpuClockHz, ...(learnsRate && { tickRateHz }) },
      assumption:
        why === undefined
          ? undefined
          : { kind: 'clock', text: `the core runs at ${inMegahertz(cpuClockHz)} from reset, ${why}` },
    };
  };

  const { cpuClockHz, tickRateHz } = cpu.settings;
  if (isKnown('cpuClockHz')) {
    const differs = given.cpuClockHz === undefined && isPlausible(variable) && variable !== cpuClockHz;
    return choose(
      cpuClockHz,
      differs
        ? `as configCPU_CLOCK_HZ says, though SystemCoreClock says ${inMegahertz(variable)}`
        : undefined,
    );
  }
  if (isPlausible(variable)) return choose(variable, 'as SystemCoreClock says after start-up');
  if (kernel && isPlausible(tickCycles * tickRateHz))
    return choose(tickCycles * tickRateHz, `which makes SysTick's period a tick at ${tickRateHz} Hz`);
  return choose(cpuClockHz, 'since the file does not show its clock');
}
