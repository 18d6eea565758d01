import type { WarningCode } from '@rtos/core';
import type { Detector, FindingLog, RunState } from './detect';

/** Lists what the model and the firmware's checks noticed themselves. */
export function detectWarned(_: RunState, log: FindingLog): Detector {
  return {
    on: {
      warned: ({ finding }) => {
        const { who, objects = [], source, count } = finding;
        const subject = [who.name, ...objects, source?.file, source?.line].join('\n');
        // A fault that the firmware's own handler is left to deal with comes this way too.
        log.warn(finding.code as WarningCode, subject, () => finding, { count, times: [finding.at] });
      },
    },
  };
}
