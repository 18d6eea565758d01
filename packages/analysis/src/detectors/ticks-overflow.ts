import { counted, formatCount } from '@rtos/text';
import type { Detector, FindingLog, RunState } from './detect';

export function detectTicksOverflow(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      ticksOverflowed: ({ milliseconds, ticks, source }) =>
        log.warn('ticks-overflow', `${state.running.name}\n${milliseconds}`, () => {
          const { range } = state.ticks;
          const lasts = state.ticks.cyclesIn(ticks);
          return {
            ...state.here(),
            source,
            message:
              `pdMS_TO_TICKS(${milliseconds}) does not fit in a TickType_t, which holds ${formatCount(range - 1)} at most. ` +
              `It comes out as ${counted(ticks, 'tick')}${lasts > 0 ? `, or ${state.time(lasts)}` : ''}.`,
            fix:
              milliseconds === range - 1
                ? 'Pass portMAX_DELAY as it is: it is a number of ticks already.'
                : `Wait in several shorter steps${range < 2 ** 32 ? ', or use 32-bit ticks' : ''}.`,
            numbers: { milliseconds, ticks },
          };
        }),
    },
  };
}
