import { type Address, type Cycles, Fault, type Steps } from '@rtos/core';
import { PROTECTION_COSTS } from './protection/costs';
import type { ServedProtection } from './protection/served-protection';
import { cyclesPerEmptyPriority } from './costs';
import { hasFpuFrame } from './saved-context';
import type { ServedRun } from './served-run';
import type { ServedTask } from './served-task';

/** All that a switch does but choose the next task: the port's work on the stacks, and the kernel's calls into the firmware. */
export class Switcher {
  /** Whether a switch runs any of the firmware's code. */
  readonly callsFirmware: boolean;
  private readonly cyclesPerEmptyPriority: Cycles;
  private readonly traceOut: Address | undefined;
  private readonly traceIn: Address | undefined;
  private readonly currentPointer: Address | undefined;
  private readonly errnoAddress: Address | undefined;

  constructor(private readonly run: ServedRun) {
    const { macros, image } = run.file;
    const inRam = (name: string): Address | undefined => {
      const address = image.addressOf(name);
      return address !== undefined && run.machine.memory.kindAt(address, 4) === 'ram' ? address : undefined;
    };
    this.cyclesPerEmptyPriority = cyclesPerEmptyPriority(run.file);
    this.traceOut = macros.functionFor('traceTASK_SWITCHED_OUT');
    this.traceIn = macros.functionFor('traceTASK_SWITCHED_IN');
    this.currentPointer = inRam('pxCurrentTCB');
    this.errnoAddress = inRam('FreeRTOS_errno');
    this.callsFirmware = run.runTime.isCounted || this.traceOut !== undefined || this.traceIn !== undefined;
  }

  /** Saves the running task's registers. False if the kernel's check finds that its stack has overflowed. */
  saveContext(): boolean {
    const { tasks, machine, kernel } = this.run;
    const task = tasks.running as ServedTask;
    const top = tasks.contexts.save(task.address);
    if (hasFpuFrame(machine.core.lr)) task.noteUsesFpu();
    task.noteSwitchedOut(top);
    if (this.errnoAddress !== undefined) task.errno = machine.memory.read(this.errnoAddress);
    // The kernel leaves its check out where an MPU can do the job.
    const method = this.run.protection ? 0 : kernel.settings.checkForStackOverflow;
    return method === 0 || kernel.suspension > 0 || !task.hasOverflowed(method);
  }

  /** Gives the core the registers of the task that the kernel has chosen. */
  restoreContext(): void {
    const { tasks, machine, kernel } = this.run;
    const { memory } = machine;
    const previous = tasks.running;
    const task = (tasks.running = tasks.of(kernel.running));
    if (previous !== undefined) this.chargeForSearch(previous, task);
    tasks.contexts.restore(task.address);
    if (this.run.protection) this.loadRegions(this.run.protection);
    machine.stacks.switchTo(task);
    if (this.currentPointer !== undefined) memory.write(this.currentPointer, task.address);
    if (this.errnoAddress !== undefined) memory.write(this.errnoAddress, task.errno);
    if (task.tcb === kernel.idle) kernel.firmware?.noteWorkForIdle();
    tasks.libraryState?.switchTo(task.libraryState);
  }

  *announceOut(): Steps {
    const { kernel, runTime } = this.run;
    yield* this.trace(this.traceOut);
    if (runTime.isCounted) yield* runTime.chargeTo(kernel.running);
  }

  announceIn(): Steps {
    return this.trace(this.traceIn);
  }

  /** Calls `vApplicationStackOverflowHook`. If that returns, the run still cannot go on. */
  *reportOverflow(): Steps {
    const { kernel, tasks, file, rtos } = this.run;
    const { name, address, stack } = tasks.of(kernel.running);
    const hook = file.functionNamed('vApplicationStackOverflowHook');
    if (hook !== undefined) yield* this.run.callBack(hook, address, tasks.nameAddressOf(rtos.currentTask));
    throw new Fault('stack-overflow', {
      message: `The kernel's check found that task "${name}" has reached the end of its stack of ${stack.size} bytes.`,
      fix: 'Give the task a deeper stack, or move its large local variables off it.',
      objects: [name],
      numbers: { stackBytes: stack.size },
    });
  }

  private loadRegions(protection: ServedProtection): void {
    protection.load();
    this.run.machine.cpu.stall(PROTECTION_COSTS[this.run.file.level].contextSwitch);
  }

  /** The measured cost of a switch has one step down in it. */
  private chargeForSearch(from: ServedTask, to: ServedTask): void {
    const cycles = this.cyclesPerEmptyPriority * (from.tcb.priority - to.tcb.priority - 1);
    if (cycles > 0) this.run.machine.cpu.stall(cycles);
  }

  private *trace(macro: Address | undefined): Steps {
    if (macro === undefined) return;
    const { kernel, tasks, machine } = this.run;
    tasks.show(kernel.running);
    if (this.currentPointer !== undefined) machine.memory.write(this.currentPointer, kernel.running.address);
    yield* this.run.callBack(macro);
  }
}
