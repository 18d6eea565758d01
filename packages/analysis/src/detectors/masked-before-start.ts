import type { Cycles } from '@rtos/core';
import { capitalised } from '../findings/words';
import type { CallRecord, Interrupt } from '../state/actors';
import { isMasking } from '../state/run-state';
import type { Detector, FindingLog, RunState } from './detect';
import { isMaskedOff } from './cause-of-delay';

const MASKING_CALLS = ['taskDISABLE_INTERRUPTS', '__disable_irq', 'taskENTER_CRITICAL_FROM_ISR'];

interface Wait {
  readonly first: CallRecord;
  readonly masked: CallRecord;
  cycles: Cycles;
}

/** It can happen only once to an interrupt, so all is reported at the end. */
export function detectMaskedBeforeStart(state: RunState): Detector {
  const waits = new Map<Interrupt, Wait>();
  /** `main` means the mask to be there. */
  let isDeliberate = false;

  function report(line: Interrupt, { first, masked, cycles }: Wait, to: FindingLog): void {
    // A vendor's library starts SysTick for its own count, which loses nothing within a period.
    if (line.role === 'tick' && cycles <= state.ticks.period) return;
    to.warn('masked-before-start', line.name, () => ({
      ...first.place,
      message:
        `${capitalised(line.label)} was held off for ${state.time(cycles)} while main was still running. ` +
        'Before the scheduler starts, leaving a critical section does not unmask interrupts, so the first kernel ' +
        'call masks them until vTaskStartScheduler. A driver that waits for its interrupt in main hangs.',
      fix: 'Do what needs interrupts before the first kernel call, or move it into a task.',
      objects: [line.name],
      numbers: { heldOffCycles: cycles },
      cause: masked.asCauseWithCall('left interrupts masked'),
    }));
  }

  return {
    on: {
      maskChanged: (mask) => {
        if (state.phase !== 'main') return;
        const { running } = state;
        isDeliberate = isMasking(mask) && (isDeliberate || MASKING_CALLS.includes(running.call));
      },
    },
    timePasses: (cycles) => {
      const { masked } = state;
      if (masked?.by !== state.main || state.phase !== 'main' || isDeliberate || state.mask.nesting > 0)
        return;
      for (const line of state.interrupts.values()) {
        if (Number.isNaN(line.pendedAt) || line.disabled || !isMaskedOff(state, line)) continue;
        const wait = waits.get(line) ?? { first: state.recordCall(), masked, cycles: 0 };
        wait.cycles += cycles;
        waits.set(line, wait);
      }
    },
    conclude: (to) => waits.forEach((wait, line) => report(line, wait, to)),
  };
}
