import type { Detector, FindingLog, Scene } from './detect';
import { holdUpOf } from './hold-up';

export function detectLostTick(scene: Scene, log: FindingLog): Detector {
  return {
    on: {
      interruptLost: ({ interrupt }) => {
        const line = scene.interrupt(interrupt);
        if (line.role !== 'tick') return;
        const { reason, fix, by, cause } = holdUpOf(scene, line);
        log.warn('lost-tick', by.name, () => {
          const { period } = scene.ticks;
          const isKnown = !Number.isNaN(period);
          return {
            ...scene.here(),
            message:
              `A tick came due while the last was still pending, because ${reason}. Each lost tick puts the ` +
              `tick count, and so every delay and timer, ${isKnown ? scene.time(period) : 'further'} behind for good.`,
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
