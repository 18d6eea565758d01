// The tick's vector is run, since vendors wrap the port's handler in their own, and the port's handler or
// `xTaskIncrementTick` is caught inside it. Where the vector is the port's handler itself, no instruction need run.
import { type Address, type Cycles, type Steps, tickPeriodOf } from '@rtos/core';
import { EXCEPTIONS } from '@rtos/cortex-m';
import type { ServedFile } from './served-file';
import type { ServedRun } from './served-run';

const SYST_INTERRUPTS = 0b11;
const MOST_WRAPPERS = 4;
/** Of one that wakes no task, at any optimisation. */
const LONGEST_TICK_CYCLES = 1000;
const ENTRIES = ['xTaskIncrementTick', 'xPortSysTickHandler'];

/** The functions from which the kernel's tick is reached. */
function tickersOf(file: ServedFile): Set<Address> {
  const tickers = new Set(ENTRIES.flatMap((name) => file.functionNamed(name) ?? []));
  for (let depth = 0; depth < MOST_WRAPPERS; depth++) {
    const callers = [...tickers].flatMap((entry) => file.callGraph.callsOf(entry).map(({ from }) => from));
    // That one counts the ticks that came while the scheduler was suspended, and much of the kernel calls it.
    for (const { name, address } of callers) if (!name.startsWith('xTaskResumeAll')) tickers.add(address);
  }
  return tickers;
}

/** A configuration mostly renames it to `SysTick_Handler`, and then only its source file tells. */
function isPortsHandler(file: ServedFile, vector: Address): boolean {
  if (file.functionNamed('xPortSysTickHandler') === vector) return true;
  const counts = file.callGraph
    .callsOf(file.functionNamed('xTaskIncrementTick') ?? 0)
    .some(({ from }) => from.address === vector);
  return counts && /(^|[\\/])port\.c$/.test(file.image.elf.debug.unitAt(vector)?.name ?? '');
}

/** Brings the kernel its ticks. */
export class Tick {
  /** `handler` does all that `xPortSysTickHandler` does. */
  constructor(
    private readonly run: ServedRun,
    private readonly handler: () => Steps | undefined,
  ) {
    for (const entry of ENTRIES.flatMap((name) => run.file.functionNamed(name) ?? []))
      run.machine.traps.replace(entry, () => this.serve());
  }

  /** Once the firmware has set up its timer. `startSysTick` sets SysTick going at the rate of the settings. */
  start(lead: Cycles, startSysTick: () => void): void {
    const { file, machine } = this.run;
    const { sysTick, nvic } = machine.hardware;
    const vectorOf = (irq: number): Address => (machine.hardware.vectorOf(irq) & ~1) >>> 0;
    const isDirect = isPortsHandler(file, vectorOf(EXCEPTIONS.SysTick));
    const tickers = isDirect ? undefined : tickersOf(file);
    const isSysTicks = tickers?.has(vectorOf(EXCEPTIONS.SysTick)) ?? true;
    const isRunning = (sysTick.control & SYST_INTERRUPTS) === SYST_INTERRUPTS;
    const timer = isSysTicks
      ? undefined
      : nvic.inspect().find(({ irq, enabled }) => irq >= 0 && enabled && tickers?.has(vectorOf(irq)));
    if (isDirect || (!isRunning && !isSysTicks)) machine.exceptions.replace(EXCEPTIONS.SysTick, this.handler);

    if (!isRunning) startSysTick();
    else if (timer) this.raisePeriodically(timer.irq, lead);
    else sysTick.advance(lead);

    const { kernel } = this.run;
    if (kernel.firmware) kernel.firmware.hasPlainTick = isDirect && sysTick.reload > LONGEST_TICK_CYCLES;

    const wasSetUp = file.functionNamed('vPortSetupTimerInterrupt', 'prvSetupTimerInterrupt') !== undefined;
    if (timer || (!isRunning && (wasSetUp || !isSysTicks)))
      machine.assume({
        kind: 'tick',
        text: `ordinary ticks were supplied, in place of those of ${timer?.name ?? 'a timer that is not modelled'}`,
      });
    if (file.description.ticklessIdle.value)
      machine.assume({
        kind: 'tick',
        text: 'ordinary ticks went on through tickless idle, and its sleep code did not run',
      });
  }

  /** SysTick has other work, so the timer's own line brings the ticks. Its handler would only wait for the timer's flags. */
  private raisePeriodically(irq: number, lead: Cycles): void {
    const { cpu, hardware, exceptions } = this.run.machine;
    const period = tickPeriodOf(cpu.settings);
    const alarm = cpu.addAlarm(() => {
      alarm.set(cpu.now + period);
      hardware.nvic.setPending(irq);
    });
    alarm.set(cpu.now + period - lead);
    exceptions.replace(irq, this.handler);
  }

  /** The kernel has asked for any switch itself, so `xTaskIncrementTick` answers that none is needed. */
  private *serve(): Steps {
    const { kernel, machine } = this.run;
    if (kernel.phase === 'started') yield* this.handler() ?? [];
    machine.returnToCaller(0);
  }
}
