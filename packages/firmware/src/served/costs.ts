import type { CostOptions } from '@rtos/core';
import { valuesFromBuild } from '../settings/from-build';
import type { ServedFile } from './served-file';

/** What the file's own kernel would take. The machine charges for entering and leaving exceptions itself. */
export function costsOf(file: ServedFile): CostOptions {
  const { architecture, fpu } = file.image.core;
  const isBaseline = architecture === 'v6-M' || architecture === 'v8-M.base';
  const core = isBaseline ? 'm0' : fpu === 'none' ? 'm3' : 'm4f';
  const hasPriorityCheck = file.functionNamed('vPortValidateInterruptPriority') !== undefined;
  return {
    measured: `cortex-${core}-${file.level}`,
    interruptEntry: 0,
    interruptExit: 0,
    assertions: flagOf(file, 'configASSERT_DEFINED') ?? (isBaseline || hasPriorityCheck),
    optimisedTaskSelection:
      flagOf(file, 'configUSE_PORT_OPTIMISED_TASK_SELECTION') ??
      file.description.settings.maxPriorities <= 32,
  };
}

function flagOf({ image, macros }: ServedFile, name: string): boolean | undefined {
  const value =
    valuesFromBuild(image.elf)?.get(name)?.value ??
    /^\(?\s*([01])\s*\)?$/.exec(macros.bodyOf(name) ?? '')?.[1];
  return value === undefined ? undefined : Number(value) !== 0;
}
