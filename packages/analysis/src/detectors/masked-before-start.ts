import type { Cycles } from '@rtos/core';
import { capitalised } from '../findings/words';
import type { Deed, Interrupt } from '../scene/runners';
import { isMasking } from '../scene/scene';
import type { Detector, FindingLog, Scene } from './detect';
import { isMaskedOff } from './hold-up';

const MASKING_CALLS = ['taskDISABLE_INTERRUPTS', '__disable_irq', 'taskENTER_CRITICAL_FROM_ISR'];

interface Wait {
  readonly first: Deed;
  readonly masked: Deed;
  cycles: Cycles;
}

/** It can happen only once to an interrupt, so all is reported at the end. */
export function detectMaskedBeforeStart(scene: Scene): Detector {
  const waits = new Map<Interrupt, Wait>();
  /** `main` means the mask to be there. */
  let isDeliberate = false;

  function report(line: Interrupt, { first, masked, cycles }: Wait, to: FindingLog): void {
    to.warn('masked-before-start', line.name, () => ({
      ...first.place,
      message:
        `${capitalised(line.label)} was held off for ${scene.time(cycles)} while main was still running. ` +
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
        if (scene.phase !== 'main') return;
        const { running } = scene;
        isDeliberate = isMasking(mask) && (isDeliberate || MASKING_CALLS.includes(running.call));
      },
    },
    timePasses: (cycles) => {
      const { masked } = scene;
      if (masked?.by !== scene.main || scene.phase !== 'main' || isDeliberate || scene.mask.nesting > 0)
        return;
      for (const line of scene.interrupts.values()) {
        if (Number.isNaN(line.pendedAt) || line.disabled || !isMaskedOff(scene, line)) continue;
        const wait = waits.get(line) ?? { first: scene.deed(), masked, cycles: 0 };
        wait.cycles += cycles;
        waits.set(line, wait);
      }
    },
    conclude: (to) => waits.forEach((wait, line) => report(line, wait, to)),
  };
}
