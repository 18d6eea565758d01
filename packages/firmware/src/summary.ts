import { type Assumption, type SettingName, SETTINGS } from '@rtos/core';
import type { System } from '@rtos/system';
import type { BudgetResult } from './budgets/budgets';
import { type Firmware, machineOf } from './firmware';
import type { KernelDescription } from './settings/describe-kernel';

/** What a run of firmware has to say beside its findings and statistics, as plain data. */
export interface FirmwareSummary {
  readonly kernel: 'model' | 'own';
  /** The version that the file was built with, such as `V10.3.1`. */
  readonly freeRtos: string | null;
  readonly console: string;
  readonly exitCode: number | null;
  readonly assumptions: readonly Assumption[];
  /** The handlers of the device's lines that are enabled, and have never been taken. */
  readonly quietInterrupts: readonly string[];
  /** Empty until the run has ended without a fault. */
  readonly budgets: readonly BudgetResult[];
  /** Sentences on what this file, on this kernel, cannot show. */
  readonly limits: readonly string[];
}

const REFERENCE_VERSION = 'V11.3.0';

export function summariseFirmware(system: System): FirmwareSummary {
  const firmware = system.design as Firmware;
  const { console, exitCode, assumptions, hardware, exceptions, budgets } = machineOf(system);
  const quiet = hardware.nvic
    .inspect()
    .filter(({ irq, enabled }) => irq >= 0 && enabled && !exceptions.wasTaken(irq));
  return {
    kernel: firmware.kernel,
    freeRtos: firmware.freeRtos?.version.value.name ?? null,
    console: console.text,
    exitCode: exitCode ?? null,
    assumptions: [...assumptions],
    quietInterrupts: quiet.map(({ name }) => name),
    budgets,
    limits: [...limitsOf(firmware)],
  };
}

function* limitsOf({ kernel, whyOwn, freeRtos, image: { elf } }: Firmware): Iterable<string> {
  const version = freeRtos?.version.value.name;
  if (elf.symbols.all.length === 0)
    yield 'The file is stripped. Without symbols there are no tasks, names, lines or heap, and only faults of the processor are found.';
  else if (!elf.debug.present)
    yield 'The file has no debug information, so findings name no lines or variables. Build it with -g3.';
  for (const problem of elf.debug.problems.slice(0, 1))
    yield `Some debug information is unreadable: ${problem}`;
  if (freeRtos === undefined) return;
  if (kernel === 'model' && version !== REFERENCE_VERSION)
    yield `The file has FreeRTOS ${version}, and ${REFERENCE_VERSION}'s behaviour stands in for it. --kernel own runs the file's own.`;
  if (kernel === 'model') return yield* freeRtos.holdsKernel ? assumedSettingsOf(freeRtos) : [];
  if (whyOwn) yield `The file's own kernel ran, because ${whyOwn}.`;
  yield 'On its own kernel, mistakes with queues, semaphores, mutexes, timers and deadlines are not looked for.';
}

/** The clock is left out, since start-up shows it or makes an assumption of its own. */
function* assumedSettingsOf({ settings, origins }: KernelDescription): Iterable<string> {
  const assumed = (Object.keys(origins) as SettingName[])
    .filter((name) => origins[name].kind === 'assumed' && !name.endsWith('ClockHz'))
    .map((name) => `${SETTINGS[name].cName} ${Number(settings[name])}`);
  if (assumed.length > 0)
    yield `The file does not show these settings, so they are assumed: ${assumed.join(', ')}. --config gives them.`;
}
