import type { System } from '@rtos/system';
import { isFirmware } from '../firmware';

const SLICES_PER_SECOND = 50;

/**
 * As `system.runUntil`, for a condition that need not be noticed at once. Firmware runs in slices, since asking after
 * each step would break up every loop that is jumped over.
 */
export function runRoughlyUntil(system: System, condition: () => boolean): boolean {
  if (!isFirmware(system.design)) return system.runUntil(condition);
  const slice = Math.ceil(system.settings.cpuClockHz / SLICES_PER_SECOND);
  while (!condition()) {
    const status = system.runFor(Math.min(slice, system.duration - system.now));
    if (status !== 'paused' || system.now >= system.duration) return false;
  }
  return true;
}
