import type { CostOptions, Cycles } from '@rtos/core';
import { valuesFromBuild } from '../settings/from-build';
import type { ServedFile } from './served-file';

/** One round of the search in `vTaskSwitchContext`, as GCC 12 compiles it for the Cortex-M3. */
const EMPTY_PRIORITY_CYCLES = { O0: 26, Os: 13, O2: 9 };

/** What the file's own kernel would take. The machine charges for entering and leaving exceptions itself. */
export function costsOf(file: ServedFile): CostOptions {
  const isBaseline = hasBaselineCore(file);
  const core = isBaseline ? 'm0' : file.image.core.fpu === 'none' ? 'm3' : 'm4f';
  const hasPriorityCheck = file.functionNamed('vPortValidateInterruptPriority') !== undefined;
  return {
    measured: `cortex-${core}-${file.level}`,
    interruptEntry: 0,
    interruptExit: 0,
    assertions: flagOf(file, 'configASSERT_DEFINED') ?? (isBaseline || hasPriorityCheck),
    optimisedTaskSelection: selectsByBitmap(file),
  };
}

/** What a switch takes for each empty priority that it looks at on its way down. CMSIS-RTOS v2 has 56 of them. */
export function cyclesPerEmptyPriority(file: ServedFile): Cycles {
  return selectsByBitmap(file) ? 0 : EMPTY_PRIORITY_CYCLES[file.level];
}

const hasBaselineCore = ({ image }: ServedFile): boolean =>
  ['v6-M', 'v8-M.base'].includes(image.core.architecture);

function selectsByBitmap(file: ServedFile): boolean {
  const byDefault = file.description.settings.maxPriorities <= 32;
  return !hasBaselineCore(file) && (flagOf(file, 'configUSE_PORT_OPTIMISED_TASK_SELECTION') ?? byDefault);
}

function flagOf({ image, macros }: ServedFile, name: string): boolean | undefined {
  const value =
    valuesFromBuild(image.elf)?.get(name)?.value ??
    /^\(?\s*([01])\s*\)?$/.exec(macros.bodyOf(name) ?? '')?.[1];
  return value === undefined ? undefined : Number(value) !== 0;
}
