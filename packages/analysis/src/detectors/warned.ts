import { WARNING_CODES } from '@rtos/core';
import type { Detector, FindingLog, RunState } from './detect';

/** Lists what the model and the firmware's checks noticed themselves. */
export function detectWarned(_: RunState, log: FindingLog): Detector {
  return {
    on: {
      warned: ({ finding }) => {
        const { who, objects = [], source, count } = finding;
        const code = WARNING_CODES.find((each) => each === finding.code);
        const subject = [who.name, ...objects, source?.file, source?.line].join('\n');
        if (code) log.warn(code, subject, () => finding, { count, times: [finding.at] });
      },
    },
  };
}
