// What the model's kernel asks of compiled firmware, where for a design it would make something up.
import type { Address, Operation, Steps, Ticks } from '@rtos/core';
import { type FirmwareLink, HOOKS, type TaskOptions, type Tcb } from '@rtos/scheduler';
import { HOST_RETURN } from '../machine/backtrace';
import { isLibraryHeap } from './heaps';
import { IdleHook } from './idle-hook';
import type { ServedRun } from './served-run';

/** The kernel's own tasks, and the bytes of its frames under which they call the firmware, measured with GCC 12. */
const KERNEL_TASKS = {
  idle: {
    code: 'prvIdleTask',
    getMemory: 'vApplicationGetIdleTaskMemory',
    name: 'configIDLE_TASK_NAME',
    frameBytes: { O0: 0, Os: 0, O2: 0 },
  },
  timers: {
    code: 'prvTimerTask',
    getMemory: 'vApplicationGetTimerTaskMemory',
    name: 'configTIMER_SERVICE_TASK_NAME',
    frameBytes: { O0: 72, Os: 40, O2: 48 },
  },
} as const;

/** Room for three results, with the stack kept aligned. */
const RESULT_BYTES = 16;

export class KernelLink implements FirmwareLink {
  hasPlainTick: boolean = false;
  private readonly idleHook: IdleHook | undefined;
  private readonly tickCountAddress: Address | undefined;

  constructor(private readonly run: ServedRun) {
    const { kernel, file } = run;
    const idleCode = kernel.settings.useIdleHook ? file.functionNamed(HOOKS.idle.cName) : undefined;
    const idleHook = (this.idleHook = idleCode === undefined ? undefined : new IdleHook(run, idleCode));
    if (idleHook) kernel.hooks.idle = () => idleHook.call();
    this.tickCountAddress = file.tickCountAddress;
    for (const name of ['tick', 'mallocFailed', 'daemonStartup'] as const) {
      const { cName, setting } = HOOKS[name];
      const code = file.functionNamed(cName);
      if (kernel.settings[setting] && code !== undefined) kernel.hooks[name] = () => run.callBack(code);
    }
    const traceTick = file.macros.functionFor('traceTASK_INCREMENT_TICK');
    if (traceTick !== undefined) kernel.hooks.tick = this.tracingTicks(traceTick, kernel.hooks.tick);
  }

  get totalRunTime(): number {
    return this.run.runTime.total;
  }

  noteTickCount(count: Ticks): void {
    if (this.tickCountAddress !== undefined)
      this.run.pointers.write(this.tickCountAddress, count, this.run.tickBytes);
  }

  noteWorkForIdle(): void {
    this.idleHook?.look();
  }

  runTimeOf(task: Tcb): number {
    return this.run.runTime.of(task, task === this.run.kernel.current);
  }

  highWaterMarkOf(task: Tcb): number {
    return this.run.tasks.of(task).highWaterMark;
  }

  *optionsOfKernelTask(role: 'idle' | 'timers', options: TaskOptions): Steps<TaskOptions> {
    const { file, tasks, pointers } = this.run;
    const { code, getMemory, name, frameBytes } = KERNEL_TASKS[role];
    const provider = options.storage === 'static' ? file.functionNamed(getMemory) : undefined;
    const ownName = file.macros.symbolFor(name);
    return {
      ...options,
      name: ownName
        ? pointers.text(ownName.address)
        : (/^"(.*)"$/.exec(file.macros.bodyOf(name) ?? '')?.[1] ?? options.name),
      ...(provider === undefined ? { storage: 'heap' } : yield* this.askForMemory(provider)),
      prepare: (tcb) =>
        tasks.prepare(tcb, file.functionNamed(code) ?? HOST_RETURN, 0, frameBytes[file.level]),
    };
  }

  retire(task: Tcb): Steps {
    return this.run.tasks.retire(task);
  }

  *allocate(size: number, take: () => Address): Steps<Address> {
    const { kernel, file } = this.run;
    const heap = kernel.heap.required;
    const malloc = file.functionNamed('malloc');
    if (isLibraryHeap(heap) && malloc !== undefined && size > 0)
      heap.answer.address = yield* this.run.callBack(malloc, size);
    const address = take();
    yield* this.traceHeap('traceMALLOC', address, () =>
      address === 0 ? heap.blockSizeFor(size) : heap.blockOf(address).size,
    );
    return address;
  }

  *free(address: Address, giveBack: () => void): Steps {
    const { kernel, file } = this.run;
    const heap = kernel.heap.required;
    const block = file.macros.symbolFor('traceFREE') && heap.blockOf(address);
    giveBack();
    const free = file.functionNamed('free');
    if (isLibraryHeap(heap) && free !== undefined) yield* this.run.callBack(free, address);
    yield* this.traceHeap('traceFREE', address, () => block?.size ?? 0);
  }

  private *traceHeap(macro: string, address: Address, size: () => number): Steps {
    const code = this.run.file.macros.functionFor(macro);
    if (code !== undefined) yield* this.run.callBack(code, address, size());
  }

  /** The macro is given the count from before the tick. */
  private tracingTicks(trace: Address, hook: (() => Operation<unknown>) | undefined): () => Steps {
    const { run } = this;
    return function* (): Steps {
      const { ticks, suspension } = run.kernel;
      yield* run.callBack(trace, suspension > 0 ? ticks.count : ticks.wrap(ticks.count - 1));
      if (hook) yield* hook();
    };
  }

  /** The depth starts as zeros, since some versions have only 16 bits of it written. */
  private *askForMemory(provider: Address): Steps<Partial<TaskOptions>> {
    const { machine, pointers, tasks } = this.run;
    const results = (machine.core.sp -= RESULT_BYTES);
    pointers.target(results, RESULT_BYTES).fill(0);
    yield* this.run.callBack(provider, results, results + 4, results + 8);
    machine.core.sp += RESULT_BYTES;
    return tasks.inBuffers(pointers.read(results), pointers.read(results + 4), pointers.read(results + 8));
  }
}
