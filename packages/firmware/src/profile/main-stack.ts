// `main` and all handlers share one stack. A run seldom meets the worst nesting of handlers, so each handler's own
// depth is measured, and the worst case is added up from those.
import type { Bus } from '@rtos/bus';
import type { Address, Id } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import { mainStackBytesOf } from '../image/main-stack-size';
import { HAS_BASIC_FRAME, USES_PROCESS_STACK } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import type { CallTracker } from './call-tracker';
import type { MainStackProfile, StackProfile } from './profile';
import type { Routine } from './routines';
import { EMPTY_STACK, profileOfSnapshot, type Snapshot, suggestedSizeFor } from './stack-path';

/** With the word that aligns it. */
const BASIC_FRAME_BYTES = 36;
const FPU_FRAME_BYTES = 108;
/** Code that runs before `main` has no frames as large as this. */
const START_UP_BYTES = 256;
const EXCEPTION_FRAME: Routine = { name: '(exception frame)', source: undefined };
const LEFT_BY_MAIN: Routine = { name: '(left by main)', source: undefined };

interface User {
  /** The stack pointer at its latest entry. */
  base: Address;
  /** What the hardware pushed on this stack for that entry. */
  frameBytes: number;
  deepest: Snapshot;
}

export class MainStack {
  private readonly users = new Map<Id, User>();
  private readonly priorities = new Map<Id, number>();
  /** Where the vector table starts the stack, and where start-up code has moved it to. */
  private readonly tops: Address[];
  private deepest: Snapshot = EMPTY_STACK;
  /** Whether one instruction has taken the stack pointer far down. */
  private hasLeapt: boolean = false;
  /** What lies under a handler that has interrupted a task. Undefined until one has. */
  private underTasksBytes: number | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly tracker: CallTracker,
    bus: Bus,
  ) {
    const { core, cpu } = machine;
    this.tops = [machine.image.reset.stackTop];
    this.startMainAt(machine.image.reset.stackTop);
    this.watchStartUp();
    core.observe({ onDeeperStack: (sp) => this.onDeeper(sp) });
    const notePriority = ({ interrupt, priority }: { interrupt: Id; priority: number }): void =>
      void this.priorities.set(interrupt, priority);
    bus.handle({
      interruptConnected: notePriority,
      interruptConfigured: notePriority,
      interruptEntered: ({ interrupt }) => this.enter(interrupt),
      interruptExited: () => this.watch(cpu.context.outer ?? cpu.thread),
    });
  }

  readOf(id: Id): StackProfile {
    return profileOfSnapshot(this.machine, this.users.get(id)?.deepest ?? EMPTY_STACK);
  }

  read(): MainStackProfile {
    const sizeBytes = mainStackBytesOf(this.machine.elf);
    const worstBytes = Math.max(this.deepest.usedBytes, this.worstNestingBytes());
    return {
      ...profileOfSnapshot(this.machine, this.deepest),
      worstBytes,
      ...(sizeBytes !== undefined && { sizeBytes, headroomBytes: sizeBytes - worstBytes }),
      suggestedBytes: suggestedSizeFor(worstBytes),
    };
  }

  /** Start-up code may borrow other memory for a stack, as Keil's does, or move to another for good. */
  private watchStartUp(): void {
    const { core, image, traps } = this.machine;
    const main = image.addressOf('main');
    if (main === undefined) return;
    const stop = traps.watch(main, () => {
      stop();
      const hasMoved = this.top - core.sp > START_UP_BYTES || core.sp > this.top;
      if (hasMoved) this.tops.push(core.sp);
      if (hasMoved || this.hasLeapt) this.startMainAt(this.top);
    });
  }

  private startMainAt(base: Address): void {
    const { main } = this.machine.cpu;
    this.users.set(main.id, { base, frameBytes: 0, deepest: (this.deepest = EMPTY_STACK) });
    this.watch(main);
  }

  /** That of the stack which MSP is in. */
  private get top(): Address {
    const { msp } = this.machine.core;
    const above = this.tops.filter((top) => top >= msp);
    return above.length > 0 ? Math.min(...above) : Math.max(...this.tops);
  }

  /** The deepest handler of each priority, one on top of another. */
  private worstNestingBytes(): number {
    const { cpu, image } = this.machine;
    const frameBytes = image.core.fpu === 'none' ? BASIC_FRAME_BYTES : FPU_FRAME_BYTES;
    const byPriority = new Map<number, number>();
    for (const [id, { deepest }] of this.users) {
      const priority = this.priorities.get(id) ?? 0;
      if (id !== cpu.main.id)
        byPriority.set(priority, Math.max(byPriority.get(priority) ?? 0, deepest.usedBytes));
    }
    const handlers = [...byPriority.values()].reduce((sum, bytes) => sum + bytes + frameBytes, 0);
    // The first frame goes on the task's own stack.
    if (this.underTasksBytes !== undefined) return this.underTasksBytes + handlers - frameBytes;
    return (this.users.get(cpu.main.id)?.deepest.usedBytes ?? 0) + handlers;
  }

  private enter(id: Id): void {
    const { core, cpu } = this.machine;
    const isFromTask = (core.lr & USES_PROCESS_STACK) !== 0;
    if (isFromTask) this.underTasksBytes = Math.max(this.underTasksBytes ?? 0, this.top - core.msp);
    const frameBytes = isFromTask ? 0 : (core.lr & HAS_BASIC_FRAME ? BASIC_FRAME_BYTES : FPU_FRAME_BYTES) - 4;
    this.users.set(id, { base: core.msp, frameBytes, deepest: this.users.get(id)?.deepest ?? EMPTY_STACK });
    this.reach(core.msp);
    this.watch(cpu.context);
  }

  /** Has the core tell of a new depth, for this user or for the whole stack. */
  private watch({ id }: Context): void {
    const user = this.users.get(id);
    if (user)
      this.machine.core.lowestMsp = Math.max(
        0,
        user.base - user.deepest.usedBytes,
        this.top - this.deepest.usedBytes,
      );
  }

  private onDeeper(sp: Address): void {
    const { core, cpu, instructions } = this.machine;
    // An exception's frame is counted at the entry that follows.
    if (!instructions.isInBurst || core.sp !== core.msp) return;
    this.hasLeapt ||= core.sp - sp > START_UP_BYTES;
    this.reach(sp);
    this.watch(cpu.context);
  }

  private reach(sp: Address): void {
    const { machine, tracker } = this;
    const user = this.users.get(machine.cpu.context.id);
    if (!user) return;
    const isOwnRecord = user.base - sp > user.deepest.usedBytes;
    const isRecord = this.top - sp > this.deepest.usedBytes;
    if (!isOwnRecord && !isRecord) return;
    const now = { at: tracker.settle(), pc: machine.core.pc, sp };
    if (isOwnRecord) user.deepest = { ...now, usedBytes: user.base - sp, calls: [...tracker.stack.calls] };
    if (isRecord)
      this.deepest = { ...now, usedBytes: this.top - sp, calls: this.callsOn(machine.cpu.context) };
  }

  /** Those of a context, after those of all that it has interrupted on this stack. */
  private callsOn(context: Context): Snapshot['calls'] {
    const { base = this.top, frameBytes = 0 } = this.users.get(context.id) ?? {};
    const own = this.tracker.stackOf(context)?.calls ?? [];
    if (frameBytes === 0)
      return [...(base < this.top ? [{ routine: LEFT_BY_MAIN, siteEnd: 0, cfa: this.top }] : []), ...own];
    const frame = { routine: EXCEPTION_FRAME, siteEnd: 0, cfa: base + frameBytes };
    // Starting the scheduler may take the stack from under `main`.
    const outer = this.callsOn(context.outer ?? this.machine.cpu.main).filter(
      ({ cfa }) => Math.min(cfa, this.top) > frame.cfa,
    );
    return [...outer, frame, ...own];
  }
}
