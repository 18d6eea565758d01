import { type Cycles, didYouMean, formatTime, tickPeriodOf } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import type { Kernel, Slips } from '@rtos/scheduler';

const MOST_CONVERSIONS = 256;
/** A wait this long that equals what `rtos.ms` gave is no coincidence, wherever that was worked out. */
const TELLING_TICKS = 16_000;

interface Conversion {
  readonly unit: 'us' | 'ms';
  readonly amount: number;
  readonly line: number | undefined;
}

export class SlipChecker implements Slips {
  /** By result. Cycles and ticks are both plain numbers, so only where one came from can tell them apart. */
  private readonly conversions = new Map<Cycles, Conversion>();

  constructor(private readonly kernel: Kernel) {}

  checkOptions(method: string, options: object, names: readonly string[]): void {
    for (const name in options) {
      if (names.includes(name)) continue;
      this.kernel.cpu.warn('ignored-option', {
        message: `${method} has no option "${name}", so that had no effect.`,
        fix: didYouMean(name, names).trim() || `Its options are ${names.join(', ')}.`,
        objects: [name],
        source: userFrameOf(new Error()),
      });
    }
  }

  noteCycles(cycles: Cycles, unit: Conversion['unit'], amount: number): void {
    const { conversions, kernel } = this;
    if (
      cycles === 0 ||
      conversions.has(cycles) ||
      conversions.size >= MOST_CONVERSIONS ||
      !kernel.emit.warned
    )
      return;
    conversions.set(cycles, { unit, amount, line: userFrameOf(new Error())?.line });
  }

  checkTicks(ticks: number): void {
    const conversion = this.conversions.get(ticks);
    if (conversion === undefined) return;
    const { cpu, settings } = this.kernel;
    const { unit, amount, line } = conversion;
    const isTelling = unit === 'ms' && ticks >= TELLING_TICKS;
    if (!isTelling && (line === undefined || line !== cpu.locate()?.line)) return;
    cpu.warn('cycles-as-ticks', {
      message: `${cpu.callName} takes ticks, and was given the ${ticks.toLocaleString('en')} cycles of rtos.${unit}(${amount}). So that is ${formatTime(ticks * tickPeriodOf(settings), settings.cpuClockHz)}.`,
      fix: `Give the time with its unit: '${amount}${unit}'.`,
      objects: [cpu.context.name],
      numbers: { ticks },
    });
  }
}
