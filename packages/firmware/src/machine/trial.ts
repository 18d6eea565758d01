import type { DeviceBus } from './chip-memory';
import type { Machine } from './machine';

/** Lets `action` run the core on, with time stopped and `bus` in place of the devices, and then takes it all back. */
export function onTrial<Result>(machine: Machine, bus: DeviceBus, action: () => Result): Result {
  const { core, memory, instructions } = machine;
  const { bus: realBus } = memory;
  memory.bus = bus;
  try {
    return instructions.outsideTime(() => core.trial(action));
  } finally {
    memory.bus = realBus;
  }
}
