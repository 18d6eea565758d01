import { type Directory, Objects, type QueueViews } from '@rtos/c-api';
import type { Address, Operation, Steps } from '@rtos/core';
import type { CoRoutine } from '@rtos/coroutine';
import type { Context } from '@rtos/cpu';
import {
  type Handle,
  invalidArgument,
  type Kernel,
  type ObjectOptions,
  type QueryGuard,
  type Task,
} from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import type { Machine } from '../machine/machine';
import { CallState } from './call-state';
import { HandleNames } from './handle-names';
import { Pointers } from './pointers';
import type { ServedProtection } from './protection/served-protection';
import { RunTime } from './run-time';
import type { ServedFile } from './served-file';
import type { Structs } from './structs';
import { Tasks } from './tasks';

/** What the served calls of one run share. */
export class ServedRun {
  readonly kernel: Kernel;
  readonly pointers: Pointers;
  readonly structs: Structs;
  readonly tasks: Tasks;
  readonly runTime: RunTime;
  readonly protection: ServedProtection | undefined;
  readonly objects: Objects = new Objects();
  /** Of a `TickType_t`. */
  readonly tickBytes: 2 | 4;
  /** By handle: where a queue's or a buffer's bytes lie, and the name that a timer or a registered queue was given. */
  readonly storages: Map<Address, Address> = new Map();
  readonly nameAddresses: Map<Address, Address> = new Map();
  /** The one whose turn it is, or was last. */
  coRoutine: CoRoutine | undefined = undefined;
  private readonly handleNames: HandleNames;
  /** Those of `main` and the handlers, by id. A task's is in its own record. */
  private readonly callStates: CallState[] = [];

  constructor(
    readonly file: ServedFile,
    readonly machine: Machine,
    readonly rtos: Rtos,
  ) {
    this.kernel = rtos.kernel;
    this.protection = this.kernel.processor.protection as ServedProtection | undefined;
    this.pointers = new Pointers(machine.memory, machine.cpu);
    this.structs = file.structs;
    this.tickBytes = rtos.settings.use16BitTicks ? 2 : 4;
    this.runTime = new RunTime(machine, file.macros);
    this.tasks = new Tasks(file, machine, this.kernel, this.objects, this.pointers);
    this.handleNames = new HandleNames(machine);
  }

  /** That of the code that is running. */
  get callState(): CallState {
    const { context } = this.machine.cpu;
    const { running } = this.tasks;
    return running?.context === context ? running : this.callStateOf(context);
  }

  get callName(): string {
    return this.callState.callName;
  }

  find<Entry>(directory: Directory<Entry>, handle: Address): Entry {
    return directory.get(handle) ?? directory.find(this.callName, { name: '', value: handle });
  }

  queue(handle: Address): QueueViews {
    return this.find(this.objects.queues, handle);
  }

  task(handle: Address): Task {
    return this.find(this.objects.tasks, handle);
  }

  /** Where NULL means the caller. */
  taskOrSelf(handle: Address): Task {
    return handle === 0 ? this.rtos.currentTask : this.task(handle);
  }

  /** A C getter. */
  query<Result>(guard: QueryGuard, subject: Handle | undefined, read: () => Result): Operation<Result> {
    return this.rtos.query(this.callName, guard, subject, read);
  }

  /** At the entry of a creating function. `buffer` is there for the static forms. */
  creation(controlBlockBytes: number, buffer: Address | undefined, ownName?: string): ObjectOptions {
    const name = this.handleNames.ofResult() ?? (ownName || undefined);
    if (buffer === undefined) return { name };
    if (buffer === 0)
      throw invalidArgument(
        `${this.callName} was given NULL for its control block.`,
        'Give it the address of a static variable.',
      );
    this.pointers.target(buffer, controlBlockBytes).fill(0);
    return {
      name: name ?? this.machine.elf.debug.placeAt(buffer, controlBlockBytes)?.name,
      storage: 'static',
      address: buffer,
    };
  }

  /** Runs a function of the firmware from inside the kernel. */
  *callBack(code: Address, ...args: number[]): Steps<number> {
    const state = this.callState;
    const { context, callName } = state;
    const { line, nameOfNextCall } = context;
    state.settle();
    context.line = context.nameOfNextCall = undefined;
    const result = yield* this.machine.call(code, ...args);
    context.line = line;
    context.nameOfNextCall = nameOfNextCall;
    state.callName = callName;
    return result;
  }

  private callStateOf(context: Context): CallState {
    return (this.callStates[context.id] ??= new CallState(context));
  }
}
