import type { MacroValues } from './from-macros';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';

/** What `Settings` has no place for, and what decides whether the model can stand in for a kernel. */
export interface KernelTraits {
  readonly tickBits: Found<number>;
  readonly linkTimeOptimised: Found<boolean>;
  readonly mpuPort: Found<boolean>;
  /** Whether each task has the C library's state in its control block. */
  readonly newlibReentrant: Found<boolean>;
  readonly ticklessIdle: Found<boolean>;
}

export function traitsOf(file: KernelFile, values: MacroValues): KernelTraits {
  const byMacro = (name: string): Found<boolean> | undefined => {
    const macro = values.get(name);
    return macro && { ...macro, value: macro.value !== 0 };
  };
  const bySymbol = (...names: [string, ...string[]]): Found<boolean> => {
    const name = file.firstOf(...names);
    return found(name !== undefined, 'symbol', name ? `${name} is linked` : `no ${names[0]}`);
  };
  const byMember = (...names: [string, ...string[]]): Found<boolean> | undefined => {
    const members = file.members('task');
    const name = names.find((each) => members?.has(each));
    return members && found(name !== undefined, 'type', name ? `TCB_t.${name}` : `no TCB_t.${names[0]}`);
  };
  const { tickBytes } = file;
  return {
    tickBits: tickBytes
      ? found(8 * tickBytes, 'symbol', 'the size of xTickCount')
      : found(32, 'assumed', 'no xTickCount'),
    linkTimeOptimised: linkTimeOptimisationOf(file),
    mpuPort: byMember('xMPUSettings') ?? bySymbol('vPortStoreTaskMPUSettings'),
    newlibReentrant:
      byMacro('configUSE_NEWLIB_REENTRANT') ??
      byMember('xNewLib_reent', 'xTLSBlock') ??
      bySymbol('_reclaim_reent'),
    ticklessIdle:
      byMacro('configUSE_TICKLESS_IDLE') ??
      bySymbol(
        'vPortSuppressTicksAndSleep',
        'vTaskStepTick',
        'eTaskConfirmSleepModeStatus',
        'prvGetExpectedIdleTime',
      ),
  };
}

function linkTimeOptimisationOf(file: KernelFile): Found<boolean> {
  const unit = file.kernelUnit;
  if (unit?.linkTimeOptimised) return found(true, 'compiler', 'the producer GNU GIMPLE');
  const renamed = file.elf.symbols.all.find(({ name }) => name.includes('.lto_priv.'));
  if (renamed && !unit) return found(true, 'symbol', `the symbol ${renamed.name}`);
  // Without it, each of these is called from another source file, and so cannot be inlined away.
  const lost = [
    'vTaskStartScheduler',
    'xPortStartScheduler',
    'vListInitialise',
    'pxPortInitialiseStack',
  ].find((name) => file.symbol(name)?.binding !== 'global' && file.symbol(name)?.binding !== 'weak');
  if (lost && file.symbol('xSchedulerRunning') && file.symbol('prvIdleTask'))
    return found(true, 'symbol', `${lost} is no global function`);
  return found(
    false,
    unit ? 'compiler' : 'symbol',
    unit ? "the kernel's producer" : "the kernel's functions are whole",
  );
}
