import {
  type Address,
  type CallScope,
  type Cycles,
  type Duration,
  Fault,
  type Operation,
  type Processor,
  type Region,
  type Settings,
  type SourceLocation,
  type Steps,
} from '@rtos/core';
import { stepsOf } from '@rtos/cpu';
import { codeOf, invalidArgument, wholeNumber } from '../faults';
import type { Kernel, KernelAccess } from '../kernel';
import { regionAlignmentFor } from '../static-memory';
import { stackOwner, useStack, writeSavedContexts } from '../stack-use';
import { C_NAME_TRAP } from './c-name-trap';

function cyclesWithin({ cpu, variation }: Kernel, least: Cycles, most: Cycles): Cycles {
  wholeNumber('work', 'the end of a range', most, least);
  return least + (variation?.extraWork(cpu.context.name, least, most - least) ?? 0);
}

/** The part of `rtos` that is about the processor: time, stack, memory and masks. */
export class ProcessorApi implements KernelAccess {
  static {
    Object.setPrototypeOf(this.prototype, C_NAME_TRAP);
  }

  constructor(
    /** The kernel's insides, for packages that build new kinds of object. */
    readonly kernel: Kernel,
  ) {}

  get settings(): Settings {
    return this.kernel.settings;
  }

  /** Cycles since reset. */
  get now(): Cycles {
    return this.kernel.now;
  }

  /** `xPortIsInsideInterrupt` */
  get inInterrupt(): boolean {
    return this.kernel.cpu.context.kind === 'interrupt';
  }

  /** `portIS_PRIVILEGED`. Only on a port that protects memory can it be false. */
  get isPrivileged(): boolean {
    return this.kernel.processor.protection?.isPrivileged ?? true;
  }

  /** Microseconds as cycles. */
  us(microseconds: number): Cycles {
    const cycles = Math.round((microseconds * this.settings.cpuClockHz) / 1e6);
    this.kernel.slips?.noteCycles(cycles, 'us', microseconds);
    return cycles;
  }

  /** Milliseconds as cycles. A wait is in ticks, so give it `'5ms'` instead. */
  ms(milliseconds: number): Cycles {
    const cycles = Math.round((milliseconds * 1e3 * this.settings.cpuClockHz) / 1e6);
    this.kernel.slips?.noteCycles(cycles, 'ms', milliseconds);
    return cycles;
  }

  /**
   * Stands for the design's own code, and takes that much processor time. Time spent preempted does not count.
   * With `most` it is a range: a plain run takes `least`, and exploring tries the rest.
   *
   * @example yield* rtos.work('30us');
   */
  work(least: Duration, most: Duration = least): Operation {
    const { kernel } = this;
    kernel.pass(least, most === least ? undefined : most);
    return kernel.call('work', 'any', undefined, () => {
      const cycles = wholeNumber('work', 'a number of cycles', kernel.times.cyclesOf(least));
      kernel.cpu.spend(most === least ? cycles : cyclesWithin(kernel, cycles, kernel.times.cyclesOf(most)));
    });
  }

  /** Declares that the task has `bytes` of its stack in use from now on. */
  useStack(bytes: number): Operation {
    this.kernel.pass(bytes);
    return this.kernel.call('useStack', 'any', undefined, () =>
      useStack(this.kernel, stackOwner(this.kernel), bytes),
    );
  }

  /** Runs `body` as a function whose frame takes a further `bytes` of the task's stack. */
  withStack<Result>(bytes: number, body: () => Operation<Result>): Operation<Result> {
    const { kernel } = this;
    return kernel.call('withStack', 'any', undefined, function* (): Steps<Result> {
      const task = stackOwner(kernel);
      const before = task.stack.usedBytes;
      yield* stepsOf(useStack(kernel, task, before + wholeNumber('withStack', 'a number of bytes', bytes)));
      const result = yield* codeOf(body(), 'withStack');
      yield* stepsOf(useStack(kernel, task, before));
      return result;
    });
  }

  /** `configASSERT`. Stops the run with an `assertion` fault unless the condition holds. `claim` says it in words. */
  assert(condition: unknown, claim?: string): Operation {
    return this.kernel.call('configASSERT', 'any', undefined, () => {
      if (condition) return;
      throw new Fault('assertion', {
        message: claim
          ? `The design's own configASSERT failed: ${claim}.`
          : "The design's own configASSERT failed.",
        fix: 'Look at what ran just before: whatever this relies on was changed, or not yet done.',
      });
    });
  }

  /**
   * Declares a static array, aligned so that it can be a region. It is no call, so it takes no `yield*`.
   *
   * @example const samples = rtos.reserve('samples', 256);
   */
  reserve(name: string, size: number): Region {
    const alignment = regionAlignmentFor(wholeNumber('reserve', 'a number of bytes', size));
    const address = this.kernel.heap.statics.reserve(size, `"${name}"`, alignment);
    this.kernel.emit.arrayReserved?.({
      type: 'arrayReserved',
      at: this.now,
      name: String(name),
      address,
      size,
    });
    return { address, size };
  }

  /** `portSWITCH_TO_USER_MODE`: the task gives up its privilege for good. */
  switchToUserMode(): Operation {
    const { kernel } = this;
    return kernel.call('portSWITCH_TO_USER_MODE', 'task', undefined, () =>
      kernel.processor.protection?.switchToUserMode(),
    );
  }

  /** Reads memory or a register at its real address. */
  read(address: Address, width: 1 | 2 | 4 = 4): Operation<number> {
    return this.access('read', address, width, () => {
      writeSavedContexts(this.kernel);
      return this.kernel.cpu.memory.load(address, width);
    });
  }

  /** Writes memory or a register at its real address. */
  write(address: Address, value: number, width: 1 | 2 | 4 = 4): Operation {
    return this.access('write', address, width, () => this.kernel.cpu.memory.write(address, value, width));
  }

  /** `taskENTER_CRITICAL`. It nests. */
  enterCritical(): Operation {
    const { kernel } = this;
    return kernel.call('taskENTER_CRITICAL', 'task', undefined, () => {
      kernel.enterCritical();
      kernel.spend(kernel.cost.enterCritical);
    });
  }

  /** `taskEXIT_CRITICAL` */
  exitCritical(): Operation {
    const { kernel } = this;
    return kernel.call(
      'taskEXIT_CRITICAL',
      'task',
      undefined,
      () => void kernel.exitCritical(kernel.cost.exitCritical),
    );
  }

  /** `taskENTER_CRITICAL_FROM_ISR`. Gives what `exitCriticalFromISR` needs. */
  enterCriticalFromISR(): Operation<number> {
    return this.changeMask('taskENTER_CRITICAL_FROM_ISR', 'isr', (processor) => processor.raiseMask());
  }

  /** `taskEXIT_CRITICAL_FROM_ISR` */
  exitCriticalFromISR(saved: number): Operation {
    return this.changeMask('taskEXIT_CRITICAL_FROM_ISR', 'isr', (processor) => processor.restoreMask(saved));
  }

  /** `taskDISABLE_INTERRUPTS`: the mask of a critical section, without the nesting. */
  maskInterrupts(): Operation {
    return this.changeMask('taskDISABLE_INTERRUPTS', 'any', (processor) => processor.setKernelMask(true));
  }

  /** `taskENABLE_INTERRUPTS` */
  unmaskInterrupts(): Operation {
    return this.changeMask('taskENABLE_INTERRUPTS', 'any', (processor) => processor.setKernelMask(false));
  }

  /** For interpreters: names the line that the running code has reached. Findings and events then give it. */
  atLine(location: SourceLocation | undefined): void {
    this.kernel.cpu.context.line = location;
  }

  private changeMask<Result>(
    name: string,
    scope: CallScope,
    change: (processor: Processor) => Result,
  ): Operation<Result> {
    const { kernel } = this;
    return kernel.call(name, scope, undefined, () => {
      const result = change(kernel.processor);
      kernel.spend(kernel.cost.inlineMask);
      return result;
    });
  }

  private access<Result>(
    name: 'read' | 'write',
    address: Address,
    width: number,
    action: () => Result,
  ): Operation<Result> {
    return this.kernel.call(name, 'any', undefined, () => {
      const isWrite = name === 'write';
      this.kernel.emit.memoryAccessed?.({ type: 'memoryAccessed', at: this.now, address, isWrite });
      this.kernel.processor.checkAccess?.(address, width, name);
      try {
        return action();
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        throw invalidArgument(
          `${error.message} On a device this is a bus fault.`,
          'Use an address in the heap, a stack or a register.',
        );
      }
    });
  }
}
