import type { Detector, FindingLog, RunState } from './detect';
import { causeOfDelay } from './cause-of-delay';

export function detectLostTick(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      interruptLost: ({ interrupt }) => {
        const line = state.interrupt(interrupt);
        if (line.role !== 'tick') return;
        const { reason, fix, by, cause } = causeOfDelay(state, line);
        log.warn('lost-tick', by.name, () => {
          const { period } = state.ticks;
          const isKnown = !Number.isNaN(period);
          return {
            ...state.here(),
            message:
              `A tick came due while the last was still pending, because ${reason}. Each lost tick puts the ` +
              `tick count, and so every delay and timer, ${isKnown ? state.time(period) : 'further'} behind for good.`,
            fix,
            objects: [by.name],
            numbers: isKnown ? { tickPeriodCycles: period } : undefined,
            cause,
          };
        });
      },
    },
  };
}
