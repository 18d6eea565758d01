import type { WarningCode } from '@rtos/core';
import type { Detector, FindingLog, RunState } from './detect';

/** Passes on what the model noticed itself. */
export function detectWarned(_: RunState, log: FindingLog): Detector {
  return {
    on: {
      warned({ finding }) {
        const { code, who, objects = [], source } = finding;
        log.warn(code as WarningCode, [who.name, ...objects, source?.line].join('\n'), () => finding);
      },
    },
  };
}
