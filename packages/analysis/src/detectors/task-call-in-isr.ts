import { isrFormOf, type RtosEvent } from '@rtos/core';
import { callerKey } from '../findings/words';
import type { Interrupt } from '../state/actors';
import type { Detector, FindingLog, RunState } from './detect';

/** Where the port asserts on the call, its fault takes the place of this warning. */
export function detectTaskCallInIsr(state: RunState, log: FindingLog): Detector {
  function check(handler: Interrupt, { name, scope, source }: RtosEvent<'callStarted'>): void {
    if (scope === 'any' && name !== 'xTaskGetTickCount') return;
    log.warn('task-call-in-isr', callerKey({ name: handler.name, call: name }), () => {
      const twin = isrFormOf(name);
      return {
        ...state.here(),
        source,
        message: `${name} is for tasks, and was called in an interrupt. Nothing asserts on it here, but ${harmOf(name)}.`,
        fix: twin ? `Call ${twin} instead.` : 'It has no FromISR form: wake a task, and make the call there.',
        objects: [handler.name],
      };
    });
  }

  return {
    on: {
      callStarted: (call) => {
        if (state.handler !== undefined && call.scope !== 'isr') check(state.handler, call);
      },
    },
  };
}

function harmOf(callName: string): string {
  if (callName === 'xTaskGetTickCount')
    return 'on a port that cannot read the count in one go, it takes a critical section';
  if (callName === 'taskYIELD') return 'on some ports it switches tasks in the middle of the handler';
  if (/^(pv|v)Port/.test(callName))
    return 'the heap is guarded only against other tasks, so it is corrupted if the interrupted task was using it';
  return 'it acts as if it were the interrupted task: it can unmask interrupts under that task, or make it wait';
}
