import { counted } from '@rtos/text';
import { callerKey } from '../findings/words';
import type { Detector, FindingLog, RunState } from './detect';

export function detectYieldBeforeStart(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      switchRequested: () => {
        if (state.phase !== 'main' || !state.setup?.port.startsWith('cortex-m')) return;
        const { running } = state;
        log.warn('yield-before-start', callerKey(running), () => ({
          ...state.here(),
          message:
            `${running.callName} asked for a task switch before the scheduler had started. On a Cortex-M that pends ` +
            'PendSV, whose handler then saves a task that has never run, through a stack pointer that is not set. It usually ends in a hard fault.',
          fix:
            running.kind === 'main'
              ? 'Move the call into a task, or create the tasks in the state and at the priority that they should start with.'
              : 'Enable the interrupt from a task, or yield only if the woken flag is set.',
        }));
      },
    },
  };
}

export function detectSchedulerNotStarted(state: RunState, log: FindingLog): Detector {
  return {
    on: {
      stopped: ({ reason }) => {
        const names =
          reason === 'finished' && state.phase === 'main'
            ? [...state.tasks.values()].map(({ name }) => name)
            : [];
        if (names.length === 0) return;
        log.warn('scheduler-not-started', '', () => ({
          ...state.here(),
          message: `main created ${counted(names.length, 'task')} and ended without starting the scheduler, so no task ever ran.`,
          fix: 'Call vTaskStartScheduler() at the end of main.',
          objects: names,
        }));
      },
    },
  };
}
