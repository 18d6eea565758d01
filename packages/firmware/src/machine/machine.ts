import {
  type Address,
  type Assumption,
  type BacktraceFrame,
  type Cycles,
  type Duration,
  type Explanation,
  Fault,
  type FaultCode,
  type FindingCode,
  type Id,
  isFault,
  type SourceLocation,
  type Steps,
  type WarningCode,
} from '@rtos/core';
import { type CortexMHardware, EXCEPTIONS } from '@rtos/cortex-m';
import type { Cpu } from '@rtos/cpu';
import type { ElfFile, Frame } from '@rtos/elf';
import { Core, type CoreFault, type CoreObserver } from '@rtos/thumb';
import type { BudgetResult } from '../budgets/budgets';
import { Console } from '../console/console';
import { SEMIHOSTING_BREAKPOINT, Semihosting } from '../console/semihosting';
import type { Image } from '../image/image';
import { PeripheralBus } from '../peripherals/bus';
import { HOST_RETURN, Unwinder, usersFrame } from './backtrace';
import type { ChipMemory } from './chip-memory';
import { Escalation } from './escalation';
import { Exceptions } from './exceptions';
import { hardwareFor } from './hardware';
import { Instructions } from './instructions';
import { accountOf, type FaultAccount } from './processor-faults';
import { StackDepths } from './stack-depths';
import { HardwareRegisters } from './system-registers';
import { type FirmwareTask, savedContextOf } from './tasks';
import { Traps } from './traps';
import { type CValue, placeNamed, valueAt } from './variables';

const ARGUMENT_REGISTERS = 4;
const MOST_ASSUMPTIONS = 1000;

/** One run's processor: the core's instructions, on the hardware, on the run loop's clock. */
export class Machine {
  readonly elf: ElfFile;
  readonly memory: ChipMemory;
  readonly console: Console;
  /** What the program gave to `exit`, once it has. */
  exitCode: number | undefined = undefined;
  /** The guesses about the board so far. */
  readonly assumptions: Assumption[] = [];
  /** Each task from its creation until its memory is freed. The kernel keeps this. */
  readonly tasks: Map<Id, FirmwareTask> = new Map();
  /** @internal */
  readonly core: Core;
  /** @internal */
  readonly hardware: CortexMHardware;
  /** @internal */
  readonly traps: Traps;
  /** @internal */
  readonly instructions: Instructions;
  /** @internal */
  readonly exceptions: Exceptions;
  /** @internal */
  readonly stacks: StackDepths;
  /** @internal */
  readonly peripherals: PeripheralBus;
  /** @internal */
  readonly unwinder: Unwinder;
  /** @internal Each is called if the run reaches its duration, to report what never happened. */
  readonly atEnd: (() => void)[] = [];
  /** @internal They hear of what the core cannot tell: calls from TypeScript, and returns from functions that it replaces. */
  readonly hostCallObservers: CoreObserver[] = [];
  /** @internal Each is called as TypeScript returns from a function of the firmware's, which may have written anywhere. */
  readonly returnWatchers: (() => void)[] = [];
  /** @internal By the task's name. */
  readonly deadlines: Map<string, Duration> = new Map();
  /** @internal Types into the board's first UART, if it has one. */
  keyboard: ((bytes: Uint8Array) => void) | undefined = undefined;
  /** @internal How the run did against its budgets, once it has ended. */
  budgets: readonly BudgetResult[] = [];
  /** @internal Each may add what it knows to a finding. A fault may pass through it more than once. */
  readonly amendments: ((code: FindingCode, explanation: Explanation) => Explanation)[] = [];
  /** @internal Whether a fault of the processor goes on to the firmware's handler, and does not end the run. */
  runsFaultHandlers: boolean = false;
  /** @internal May do what a part of the chip that the file lacks would have done. True if it did, and there is no fault. */
  standsInFor: ((fault: CoreFault) => boolean) | undefined = undefined;
  /** @internal Puts a fault of the processor into words. Checks that know more wrap it. */
  explainFault: (fault: CoreFault) => FaultAccount = accountOf;

  /** @internal */
  constructor(
    /** @internal */
    readonly image: Image,
    /** @internal */
    readonly cpu: Cpu,
  ) {
    const { elf, core: description, reset } = image;
    this.elf = elf;
    this.memory = cpu.memory as ChipMemory;
    this.console = new Console((text) => cpu.emit.printed?.({ type: 'printed', at: this.now, text }));
    this.hardware = hardwareFor(this);
    const registers = new HardwareRegisters(this.hardware, {
      before: () => this.instructions.catchUp(),
      after: () => {
        // Reported now, a change of mask has the PC of the instruction that made it.
        if (this.instructions.isInBurst) cpu.announce();
        if (cpu.dispatchNeeded) this.core.requestStop();
      },
    });
    this.core = new Core(this.memory, description, registers);
    this.core.reset(reset.stackTop, reset.resetHandler);
    this.traps = new Traps(this.core);
    this.unwinder = new Unwinder(image, this.memory);
    const escalation = new Escalation(this);
    const semihosting = new Semihosting(this);
    this.instructions = new Instructions(cpu, this.core, this.hardware, this.traps, {
      fault: () => escalation.onFault(this.core.fault as CoreFault),
      breakpoint: () =>
        this.core.immediate === SEMIHOSTING_BREAKPOINT ? semihosting.serve() : escalation.onBreakpoint(),
      supervisorCall: () => escalation.onSupervisorCall(),
      located: (error) => (isFault(error) ? this.fault(error.code, error.explanation) : error),
    });
    this.exceptions = new Exceptions(cpu, this.core, this.hardware, this.instructions, (fault) =>
      escalation.onFault(fault),
    );
    this.stacks = new StackDepths(this.core, this.instructions);
    this.peripherals = new PeripheralBus(this, image);
  }

  /** Cycles since reset, exact even in the middle of a run of instructions. */
  get now(): Cycles {
    this.instructions.catchUp();
    return this.cpu.now;
  }

  /** The calls that are under way, from the innermost: of whatever is running, or of a task that is not. */
  backtrace(task?: FirmwareTask): BacktraceFrame[] {
    return this.unwinder.backtrace(this.frames(task));
  }

  /** @internal The same as the registers of each frame on the stack. */
  frames(task?: FirmwareTask): Iterable<Frame> {
    const { core, memory, unwinder } = this;
    if (task === undefined || task.id === this.cpu.threadId)
      return unwinder.frames({ registers: core.r }, core.psp);
    const { frame, psp } = savedContextOf(memory, this.image.core, task.address);
    return unwinder.frames(frame, psp);
  }

  /**
   * The value of a global variable, or of a part of one.
   *
   * @example machine.variable('motors[1].rpm');
   */
  variable(name: string): CValue {
    const { address, type } = placeNamed(this.elf, name);
    return valueAt(this.memory, address, type);
  }

  /** The core's registers by name. */
  registers(): Record<string, number> {
    const { r, msp, psp, xpsr, control } = this.core;
    const { primask, basepri } = this.hardware.nvic;
    const general = Array.from(r, (value, index) => [['SP', 'LR', 'PC'][index - 13] ?? `R${index}`, value]);
    return {
      ...Object.fromEntries(general),
      MSP: msp,
      PSP: psp,
      xPSR: xpsr,
      CONTROL: control,
      PRIMASK: primask ? 1 : 0,
      ...(this.hardware.chip.isMainline && { BASEPRI: basepri }),
    };
  }

  /** At a function's entry: its argument, counted in words from 0. */
  argument(index: number): number {
    const { r, sp } = this.core;
    return index < ARGUMENT_REGISTERS
      ? (r[index] as number)
      : (this.memory.peek(sp + 4 * (index - ARGUMENT_REGISTERS)) ?? 0);
  }

  /** @internal At a function's entry: returns from it. */
  returnToCaller(result?: number): void {
    const { core } = this;
    if (result !== undefined) core.r[0] = result;
    for (const observer of this.hostCallObservers) observer.onReturn?.(core.lr - 1, 0);
    core.branchTo(core.lr);
    for (const watcher of this.returnWatchers) watcher();
  }

  /** @internal Runs instructions in the current context. A task's code is no more than this. */
  execute(): Steps {
    return this.instructions.execute();
  }

  /** @internal Calls a function of the firmware on the current stack, and leaves the registers as they were. */
  *call(address: Address, ...args: number[]): Steps<number> {
    const { core, unwinder } = this;
    const { r } = core;
    const saved: number[] = [];
    for (let index = 0; index < r.length; index++) saved.push(r[index] as number);
    const sp = ((core.sp - 4 * Math.max(0, args.length - ARGUMENT_REGISTERS)) & ~7) >>> 0;
    for (let index = 0; index < args.length; index++) {
      if (index < ARGUMENT_REGISTERS) r[index] = args[index] as number;
      else this.memory.write(sp + 4 * (index - ARGUMENT_REGISTERS), args[index] as number);
    }
    core.sp = sp;
    core.lr = HOST_RETURN + 1;
    for (const observer of this.hostCallObservers) observer.onCall?.(address - (address % 2), HOST_RETURN, 0);
    core.branchTo((address | 1) >>> 0);
    unwinder.hostCallers.set(core.sp, saved);
    yield* this.execute();
    // To delete the entry would have the map rehash itself all the time, and the same few stack pointers come again.
    unwinder.hostCallers.set(sp, undefined);
    const result = core.r[0] as number;
    for (let index = 0; index < r.length; index++) r[index] = saved[index] as number;
    return result;
  }

  /** @internal Ends the run, as the program's `exit` does. */
  exit(code: number): void {
    this.exitCode = code | 0;
    this.cpu.finish();
  }

  /** @internal A fault at the instruction that is running. */
  fault(code: FaultCode, explanation: Explanation): Fault {
    return new Fault(code, this.locate(code, explanation));
  }

  /** @internal A warning at the instruction that is running. */
  warn(
    code: WarningCode | FaultCode,
    explanation: Explanation,
    severity: 'warning' | 'fault' = 'warning',
  ): void {
    const { now: at, cpu } = this;
    cpu.emit.warned?.({
      type: 'warned',
      at,
      finding: { code, severity, at, who: cpu.context.actor, ...this.locate(code, explanation), count: 1 },
    });
  }

  /** @internal Notes a guess about the board, once for each place. */
  assume(assumption: Omit<Assumption, 'at'>): void {
    const { kind, text, function: name } = assumption;
    const { assumptions, now: at } = this;
    const isKnown = assumptions.some(
      (each) => each.kind === kind && each.text === text && each.function === name,
    );
    if (isKnown || assumptions.length >= MOST_ASSUMPTIONS) return;
    assumptions.push({ at, ...assumption });
    this.cpu.emit.assumed?.({ type: 'assumed', at, ...assumption });
  }

  /** @internal */
  sourceAt(address: Address): SourceLocation | undefined {
    const line = this.elf.debug.lineAt(address);
    return line && { file: line.file, line: line.line };
  }

  /** @internal What a line's handler is called in findings, lanes and board files. */
  handlerName(irq: number): string {
    const coreName = Object.entries(EXCEPTIONS).find(([, number]) => number === irq)?.[0];
    if (coreName) return coreName;
    const vector = this.hardware.vectorOf(irq);
    const names = this.elf.symbols.allAt(vector - (vector % 2)).filter(({ kind }) => kind === 'function');
    const isShared = names.length > 2 || names.some(({ name }) => /default|dummy/i.test(name));
    return (isShared ? undefined : names[0]?.name) ?? `IRQ${irq}`;
  }

  /** @internal Adds the line, the backtrace and the amendments. */
  locate(code: FindingCode, explanation: Explanation): Explanation {
    const backtrace = explanation.backtrace ?? this.backtrace();
    const source = explanation.source ?? usersFrame(backtrace)?.source;
    return this.amendments.reduce<Explanation>((sofar, amend) => amend(code, sofar), {
      ...explanation,
      backtrace,
      source,
    });
  }
}
