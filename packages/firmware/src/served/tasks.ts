import type { Objects } from '@rtos/c-api';
import type { Address, Operation, Steps } from '@rtos/core';
import { invalidArgument, type Kernel, Task, type TaskOptions, type Tcb } from '@rtos/scheduler';
import { HOST_RETURN } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { LibraryState } from './library-state';
import type { Pointers } from './pointers';
import { TcbContexts } from './protection/tcb-contexts';
import { SavedContexts } from './saved-context';
import type { ServedFile } from './served-file';
import { ServedTask, STACK_FILL } from './served-task';

/** The return address of the kernel's own tasks. No chip has code there, so a backtrace ends. */
const NOWHERE: Address = HOST_RETURN - 0x10;

/** The firmware's side of each task: its TCB and stack in memory. */
export class Tasks {
  readonly contexts: SavedContexts;
  readonly libraryState: LibraryState | undefined;
  /** The one whose registers the core has. */
  running: ServedTask | undefined = undefined;

  constructor(
    private readonly file: ServedFile,
    private readonly machine: Machine,
    private readonly kernel: Kernel,
    private readonly objects: Objects,
    private readonly pointers: Pointers,
  ) {
    this.contexts = new (file.isProtected ? TcbContexts : SavedContexts)(machine, pointers, file.version);
    this.libraryState = LibraryState.of(file, machine);
    machine.stacks.listeners.push((task) => (task as ServedTask).announceDepth());
  }

  of(tcb: Tcb): ServedTask {
    return tcb.counterpart as ServedTask;
  }

  nameAddressOf({ address }: Task): Address {
    return address + (this.file.structs.task.offsetOf('pcTaskName') ?? 0);
  }

  /** The options of a task in the firmware's own buffers. A restricted task may have only its stack there. */
  inBuffers(
    controlBlock: Address | undefined,
    stack: Address,
    stackDepth: number,
  ): Pick<TaskOptions, 'storage' | 'buffers' | 'stackDepth'> {
    if (controlBlock === 0 || stack === 0) {
      throw invalidArgument(
        `${this.kernel.cpu.callName} got NULL for a task's ${stack === 0 ? 'stack' : 'control block'}.`,
        'Give the addresses of a static StaticTask_t and a static array of StackType_t.',
      );
    }
    if (controlBlock !== undefined) this.pointers.checkTarget(controlBlock, this.kernel.sizes.task);
    this.pointers.checkTarget(stack, 4 * stackDepth);
    return {
      storage: controlBlock === undefined ? 'heap' : 'static',
      buffers: { controlBlock, stack },
      stackDepth,
    };
  }

  /** Lays out a task that has its memory, and is not yet ready. A kernel's task starts under its own frames. */
  *prepare(tcb: Tcb, entry: Address, parameter: number, kernelFrameBytes?: number): Steps {
    const { machine, file } = this;
    const { memory } = machine;
    const task = (tcb.counterpart = new ServedTask(machine, tcb));
    const { address, stack } = task;
    const context = this.contexts.initial(
      entry,
      parameter,
      (kernelFrameBytes === undefined ? HOST_RETURN : NOWHERE) + 1,
    );
    const top = Math.max(stack.address, task.firstSp - (kernelFrameBytes ?? 0) - 4 * context.length);
    memory.bytes(stack.address, stack.size).fill(STACK_FILL);
    context.forEach(({ value }, index) => memory.write(top + 4 * index, value));
    memory.bytes(address, this.kernel.sizes.task).fill(0);
    this.contexts.noteTop(address, top);
    const name = new TextEncoder().encode(tcb.name).subarray(0, this.kernel.settings.maxTaskNameLength - 1);
    const handle = Task.of(this.kernel, tcb);
    memory.bytes(this.nameAddressOf(handle), name.length).set(name);
    this.show(tcb, {
      pxStack: stack.address,
      pxEndOfStack: task.firstSp,
      uxTCBNumber: this.kernel.taskGeneration + 1,
    });
    task.libraryState = this.libraryState?.create(address) ?? 0;
    this.objects.tasks.add(address, handle, '');
    machine.tasks.set(task.id, task);
    const trace = file.macros.functionFor('traceTASK_CREATE');
    if (trace !== undefined) yield* machine.call(trace, address);
  }

  /** Just before its memory is freed. */
  *retire(tcb: Tcb): Steps {
    const { machine, file } = this;
    machine.tasks.delete(tcb.id);
    for (const macro of ['traceTASK_DELETE', 'portCLEAN_UP_TCB']) {
      const code = file.macros.functionFor(macro);
      if (code !== undefined) yield* machine.call(code, tcb.address);
    }
    if (this.libraryState) yield* this.libraryState.reclaim(this.of(tcb).libraryState);
  }

  setTag(task: Task, tag: Address): Operation {
    if (task.exists) this.show(task.controlBlock, { pxTaskTag: tag });
    return task.setTag(tag);
  }

  /** Brings the members of its TCB in memory up to date. */
  show(tcb: Tcb, members: Readonly<Record<string, number>> = {}): void {
    const { address, priority: uxPriority, basePriority: uxBasePriority, traceNumber: uxTaskNumber } = tcb;
    this.file.structs.task.write(this.machine.memory, address, {
      uxPriority,
      uxBasePriority,
      uxTaskNumber,
      ...members,
    });
  }
}
