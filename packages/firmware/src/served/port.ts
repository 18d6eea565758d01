// FreeRTOS's port on the machine's hardware. Masks and the order of things are those of the ports that designs use. Only
// here are the stacks real, so the three handlers also move registers, and the firmware sets up its own tick.
import type { Address, ContextWord, Cycles, Steps } from '@rtos/core';
import { EXCEPTIONS } from '@rtos/cortex-m';
import { CortexM0 } from '@rtos/port-cortex-m0';
import { CortexM3 } from '@rtos/port-cortex-m3';
import type { MachineProcessor } from '../kernel';
import type { Machine } from '../machine/machine';
import { ServedProtection } from './protection/served-protection';
import type { TcbContexts } from './protection/tcb-contexts';
import type { ServedRun } from './served-run';
import { Switcher } from './switcher';
import { Tick } from './tick';

const FULL_FPU_ACCESS = 0xf << 20;

export interface ServedProcessor extends MachineProcessor {
  /** Takes over the port's three exceptions. */
  attach(run: ServedRun): void;
}

function onRealStacks(
  Port: typeof CortexM3,
): new (machine: Machine, isProtected: boolean) => ServedProcessor {
  return class ServedPort extends Port implements ServedProcessor {
    readonly protection: ServedProtection | undefined;
    private run!: ServedRun;
    private switcher!: Switcher;
    private tick!: Tick;
    private resumeMain: () => void = () => {};

    constructor(
      readonly machine: Machine,
      isProtected: boolean,
    ) {
      super(machine.cpu, machine.hardware);
      this.protection = isProtected
        ? new ServedProtection(machine, () => this.run.tasks.contexts as TcbContexts)
        : undefined;
    }

    attach(run: ServedRun): void {
      this.run = run;
      this.switcher = new Switcher(run);
      this.machine.exceptions.replace(EXCEPTIONS.PendSV, () => this.switchTasks());
      this.tick = new Tick(run, () => this.sysTickHandler());
    }

    override savedContext(entry: Address, parameter: number): ContextWord[] {
      return this.run.tasks.contexts.initial(entry, parameter, 0);
    }

    override *startScheduler(tickLead: Cycles): Steps {
      const { core, hardware, image } = this.machine;
      const setUpTimer = this.run.file.functionNamed('vPortSetupTimerInterrupt', 'prvSetupTimerInterrupt');
      yield* this.run.runTime.start();
      if (setUpTimer !== undefined) yield* this.run.callBack(setUpTimer);
      if (image.core.fpu !== 'none') hardware.control.cpacr |= FULL_FPU_ACCESS;
      this.resumeMain = keepMain(this.machine);
      // Handlers get the whole of the main stack, on every core that is sure to have a VTOR to find its top by.
      if (hardware.chip.isMainline)
        core.msp = (this.machine.memory.peek(hardware.control.vtor) ?? image.reset.stackTop) & ~3;
      core.control = 0;
      this.protection?.start();
      this.machine.exceptions.replace(EXCEPTIONS.SVCall, () => this.runFirstTask());
      yield* super.startScheduler(tickLead);
    }

    override endScheduler(): void {
      super.endScheduler();
      this.machine.stacks.switchTo((this.run.tasks.running = undefined));
      this.resumeMain();
    }

    protected override startTick(lead: Cycles): void {
      this.tick.start(lead, () => super.startTick(lead));
    }

    private *runFirstTask(): Steps {
      this.machine.exceptions.replace(EXCEPTIONS.SVCall, undefined);
      yield* this.switcher.announceIn();
      this.svcHandler();
      this.switcher.restoreContext();
    }

    private switchTasks(): Steps | undefined {
      const { switcher } = this;
      if (this.run.tasks.running === undefined) return undefined;
      if (!switcher.saveContext()) return switcher.reportOverflow();
      if (switcher.callsFirmware && this.run.kernel.suspension === 0) return this.switchWithMacros();
      const rest = this.pendSvHandler();
      if (rest !== undefined) return this.restoreAfter(rest);
      switcher.restoreContext();
      return undefined;
    }

    private *switchWithMacros(): Steps {
      this.setKernelMask(true);
      yield* this.switcher.announceOut();
      yield* this.pendSvHandler() ?? [];
      this.setKernelMask(true);
      yield* this.switcher.announceIn();
      this.setKernelMask(false);
      this.switcher.restoreContext();
    }

    private *restoreAfter(rest: Steps): Steps {
      yield* rest;
      this.switcher.restoreContext();
    }
  };
}

const ServedCortexM3 = onRealStacks(CortexM3);
// The two differ in how they mask, and in nothing that is used here.
const ServedCortexM0 = onRealStacks(CortexM0 as unknown as typeof CortexM3);

export function createServedProcessor(machine: Machine, isProtected: boolean): ServedProcessor {
  return new (machine.hardware.chip.isMainline ? ServedCortexM3 : ServedCortexM0)(machine, isProtected);
}

/** Gives a way back into `main` for `vTaskEndScheduler`, with its registers and its frames as they are now. */
function keepMain({ core, memory, image }: Machine): () => void {
  const [registers, { sp }] = [core.save(), core];
  const size = image.reset.stackTop - sp;
  const frames = size > 0 && memory.kindAt(sp, size) ? memory.bytes(sp, size).slice() : undefined;
  return () => {
    core.restore(registers);
    if (frames) memory.bytes(sp, size).set(frames);
  };
}
