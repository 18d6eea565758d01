import type { Cycles, RtosEvent, Variation } from '@rtos/core';
import type { System } from '@rtos/system';

/** The same variation, which also tells the system's bus of each choice that differs from an ordinary run's. */
export function announced(variation: Variation, systemOf: () => System | undefined): Variation {
  function tell(what: RtosEvent<'varied'>['what'], name: string, cycles: Cycles, from?: Cycles): Cycles {
    const system = systemOf();
    if (system && cycles > 0)
      system.bus.emit.varied?.({
        type: 'varied',
        at: system.now,
        what,
        name,
        from: from ?? system.now,
        cycles,
      });
    return cycles;
  }
  const delaying =
    (delay: Variation['arrivalDelay'] | undefined): Variation['arrivalDelay'] =>
    (interrupt, nominal, ...rest) =>
      tell('arrival', interrupt, delay?.call(variation, interrupt, nominal, ...rest) ?? 0, nominal);
  return {
    ...variation,
    arrivalDelay: delaying(variation.arrivalDelay),
    raiseDelay: delaying(variation.raiseDelay),
    valueDelay: delaying(variation.valueDelay),
    extraWork: (who, ...rest) => tell('work', who, variation.extraWork(who, ...rest)),
    tickLead: (most) => tell('tick', '', variation.tickLead(most)),
  };
}
