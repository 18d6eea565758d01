// Some settings leave no trace in a file but in the kernel's instructions, and compilers arrange those in too many
// ways to read. So the kernel's functions are run, each for a moment in a sandbox, and what they do is watched.
import { REGISTERS } from '@rtos/cortex-m';
import { countsCoreClock } from '../machine/sys-tick';
import type { Evidence } from './from-symbols';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';
import { type Interception, Sandbox } from './sandbox';

const { ICSR, SYST_CSR, SYST_RVR } = REGISTERS;
const PENDSVSET = 1 << 28;
const BRIEF_CYCLES = 3000;
/** Enough to fill the stacks of the kernel's own tasks a byte at a time. */
const START_CYCLES = 400_000;
/** Every usual tick rate divides it. */
const TRIAL_CLOCK_HZ = 76_800_000;
const STACK_WORD_BYTES = 4;

/** The application's code stays out of it. */
const NO_HOOKS: Record<string, Interception> = {
  vApplicationTickHook: () => 0,
  vApplicationIdleHook: () => 0,
};

const NO_LOCK: Record<string, Interception> = { vTaskSuspendAll: () => 0, xTaskResumeAll: () => 0 };

const by = (name: string, value: number | undefined): Found<number> | undefined =>
  value === undefined ? undefined : found(value, 'code', `the code of ${name}`);

/** What the port masks with. A header that depends on the chip's can give the port another ceiling than the rest. */
export function ceilingOf(file: KernelFile): Found<number> | undefined {
  const sandbox = new Sandbox(file);
  sandbox.call('vPortEnterCritical', [], BRIEF_CYCLES);
  return by('vPortEnterCritical', sandbox.core.system.basepri || undefined);
}

export function evidenceFromCode(file: KernelFile): Evidence {
  const sandbox = new Sandbox(file);
  const clearMemoryOnFree = clearsOnFree(sandbox);
  const { isStarted, ...start } = startScheduler(file, sandbox);
  return {
    clearMemoryOnFree,
    ...tickOf(file, sandbox),
    ...start,
    ...(isStarted && schedulingOf(file, sandbox)),
  };
}

/** Runs as far as the port, by when the idle task and the timer task have been created. */
function startScheduler(file: KernelFile, sandbox: Sandbox): Evidence & { isStarted: boolean } {
  const seen: { -readonly [Name in keyof Evidence]: Evidence[Name] } = {};
  let creator = 'vTaskStartScheduler';
  let isStarted = false;
  const forTimers = (): boolean => creator === 'xTimerCreateTimerTask';
  const createTask: Interception = () => {
    seen[forTimers() ? 'timerTaskStackDepth' : 'minimalStackSize'] = by(
      creator,
      sandbox.argument(2) & 0xffff,
    );
    if (forTimers()) seen.timerTaskPriority = by(creator, sandbox.argument(4) & 0xffff);
    return undefined;
  };
  const createQueue: Interception = () =>
    void (forTimers() && (seen.timerQueueLength = by(creator, sandbox.argument(0))));
  const taskBytes = file.struct('task')?.sizeBytes;
  sandbox.call('vTaskStartScheduler', [], START_CYCLES, {
    xTaskCreate: createTask,
    xTaskCreateStatic: createTask,
    xTaskGenericCreate: createTask,
    xQueueGenericCreate: createQueue,
    xQueueGenericCreateStatic: createQueue,
    xTimerCreateTimerTask: () => void (creator = 'xTimerCreateTimerTask'),
    pvPortMalloc() {
      const sizeBytes = sandbox.argument(0);
      // The creation of the idle task may have been inlined.
      if (!forTimers() && sizeBytes !== taskBytes)
        seen.minimalStackSize ??= by(creator, sizeBytes / STACK_WORD_BYTES);
      return sandbox.allocate(sizeBytes);
    },
    xPortStartScheduler() {
      isStarted = true;
      return 'stop';
    },
  });
  const tickCount = file.symbol('xTickCount');
  if (isStarted && tickCount)
    seen.initialTickCount = by(
      'vTaskStartScheduler',
      sandbox.memory.read(tickCount.address, tickCount.sizeBytes === 2 ? 2 : 4),
    );
  return { ...seen, isStarted };
}

/** With the clock in a variable, the tick's period shows its rate. With a constant, only their ratio is in the file. */
function tickOf(file: KernelFile, sandbox: Sandbox): Evidence {
  const name =
    file.firstOf('vPortSetupTimerInterrupt', 'prvSetupTimerInterrupt', 'xPortStartScheduler') ?? '';
  const rateAt = (clockHz: number): number => {
    sandbox.registers.delete(SYST_RVR);
    sandbox.set('SystemCoreClock', clockHz);
    sandbox.call(name, [], BRIEF_CYCLES);
    return Math.round(clockHz / ((sandbox.registers.get(SYST_RVR) ?? NaN) + 1));
  };
  const rate = rateAt(TRIAL_CLOCK_HZ);
  const countsCore = countsCoreClock(sandbox.registers.get(SYST_CSR) ?? 0);
  if (!countsCore) return {};
  return {
    sysTickClockHz: by(name, 0),
    tickRateHz: by(name, rateAt(2 * TRIAL_CLOCK_HZ) === rate ? rate : undefined),
  };
}

function clearsOnFree(sandbox: Sandbox): Found<number> | undefined {
  const { memory } = sandbox;
  const block = sandbox.call('pvPortMalloc', [4], BRIEF_CYCLES, NO_LOCK);
  if (!block || memory.kindAt(block, 4) !== 'ram') return undefined;
  memory.write(block, 1);
  sandbox.call('vPortFree', [block], BRIEF_CYCLES, NO_LOCK);
  return by('vPortFree', Number(memory.read(block) === 0));
}

/** Asks whether a tick switches tasks when a yield is pending, and when a task has a peer. */
function schedulingOf(file: KernelFile, sandbox: Sandbox): Evidence {
  const pending = file.firstOf('xYieldPending', 'xYieldPendings') ?? '';
  const [listsBytes, listBytes] = [file.sizeOf('pxReadyTasksLists'), file.sizeOf('xDelayedTaskList1')];
  const tickSwitches = (): number | undefined => {
    const result = sandbox.call('xTaskIncrementTick', [], BRIEF_CYCLES, NO_HOOKS);
    return result === undefined ? undefined : Number(result !== 0);
  };
  const preempts = sandbox.set(pending, 1) ? tickSwitches() : undefined;
  const usePreemption = by('xTaskIncrementTick', preempts);
  if (!preempts || !listsBytes || !listBytes || listsBytes > 4096 * listBytes) return { usePreemption };

  sandbox.set(pending, 0);
  for (let offset = 0; offset < listsBytes; offset += listBytes) sandbox.set('pxReadyTasksLists', 2, offset);
  const useTimeSlicing = by('xTaskIncrementTick', tickSwitches());

  sandbox.registers.delete(ICSR);
  sandbox.call('prvIdleTask', [], BRIEF_CYCLES, NO_HOOKS);
  const yields = Number(((sandbox.registers.get(ICSR) ?? 0) & PENDSVSET) !== 0);
  return {
    usePreemption,
    useTimeSlicing,
    idleShouldYield: file.symbol('prvIdleTask') && by('prvIdleTask', yields),
  };
}
