import type { Detector, FindingLog, RunState } from './detect';

export function detectZeroDelay(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      roundedToZero: ({ milliseconds, source }) =>
        log.warn('zero-delay', `${state.running.name}\n${milliseconds}`, () => {
          const tickRateHz = state.setup?.settings.tickRateHz;
          const tickMs = tickRateHz && Number((1000 / tickRateHz).toPrecision(4));
          const neededRateHz = Math.ceil(1000 / milliseconds);
          const wrapped = tickRateHz !== undefined && neededRateHz <= tickRateHz;
          const reason = wrapped
            ? 'the result does not fit in a TickType_t'
            : `it rounds down${tickMs ? ` and a tick is ${tickMs} ms` : ''}`;
          return {
            ...state.here(),
            source,
            message:
              `pdMS_TO_TICKS(${milliseconds}) is 0 ticks, because ${reason}. ` +
              'A delay of 0 only yields, and a call with a wait of 0 does not wait at all.',
            fix: wrapped
              ? 'Wait in several shorter steps, or use 32-bit ticks.'
              : `Ask for at least one tick, or raise configTICK_RATE_HZ to ${neededRateHz}.`,
            numbers: { milliseconds, neededRateHz },
          };
        }),
    },
  };
}
