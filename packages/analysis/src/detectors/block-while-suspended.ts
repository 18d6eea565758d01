import { callerKey } from '../findings/words';
import type { Detector, FindingLog, RunState } from './detect';

/** The kernel asserts on most such waits. It lets those for notifications and stream buffers through. */
export function detectBlockWhileSuspended(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      taskBlocked: ({ reason }) => {
        const { suspended, running } = state;
        // Every wait suspends the scheduler itself, for a moment.
        if (suspended?.call !== 'vTaskSuspendAll' || reason === 'timers') return;
        log.warn('block-while-suspended', callerKey(running), () => ({
          ...state.here(),
          message:
            `${running.callName} tried to wait while the scheduler was suspended. No switch can happen, so the call ` +
            'returns at once as if it had timed out, and the task stops later, after xTaskResumeAll.',
          fix: 'Call xTaskResumeAll first, or give the call a wait of 0.',
          objects: [running.name],
          cause: suspended.asCauseWithCall('suspended the scheduler'),
        }));
      },
    },
  };
}
