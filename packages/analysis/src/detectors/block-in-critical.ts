import type { Id } from '@rtos/core';
import { callerKey } from '../findings/words';
import type { Detector, FindingLog, RunState } from './detect';

export function detectBlockInCritical(state: RunState, log: FindingLog): Detector {
  function check({ task: id }: { task: Id }): void {
    const { masked, running, mask } = state;
    // A task that has blocked already was reported then.
    if (masked === undefined || running.id !== id || state.task(id).status !== 'ready') return;
    // A file's own kernel masks interrupts itself while it moves a task between its lists.
    if (state.firmwareKernel === 'own') return;
    const inCritical = mask.nesting > 0;
    log.warn('block-in-critical', callerKey(running), () => ({
      ...state.here(),
      message: inCritical
        ? `${running.callName} tried to wait inside a critical section. Where the mask holds off the switch, as on ` +
          'Cortex-M, the task runs on as if it had waited, and stops only when it leaves the section. On other ' +
          'ports, other tasks run in the middle of what the section should protect.'
        : `${running.callName} tried to wait while interrupts were masked. Either the task runs on as if it had ` +
          'waited, or interrupts and other tasks get into the middle of what the mask should protect.',
      fix: `${inCritical ? 'Call taskEXIT_CRITICAL' : 'Unmask interrupts'} before the wait, or guard the data with a mutex.`,
      objects: [running.name],
      numbers: { nesting: mask.nesting },
      cause: masked.by === running ? masked.asCauseWithCall('masked interrupts') : undefined,
    }));
  }

  return {
    on: { taskBlocked: check, taskSuspended: check },
  };
}
