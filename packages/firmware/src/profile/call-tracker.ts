import type { Bus } from '@rtos/bus';
import type { Address, Cycles, Id } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import type { Wait } from '@rtos/thumb';
import { PC } from '../machine/architecture';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { CallStack } from './call-stack';
import { CallTree, longer, type LongestCall, type Node } from './call-tree';
import type { CodePlace, ContextProfile } from './profile';
import { NO_CODE, Routines } from './routines';

/** All the instances of a task or handler of one name. */
export interface Tally {
  readonly name: string;
  readonly kind: ContextProfile['kind'];
  readonly tree: CallTree;
  readonly stacks: Map<Id, CallStack>;
  id: Id;
}

/** Follows each call and return of a run, and gives each cycle to one function of one task or handler. */
export class CallTracker {
  readonly routines: Routines;
  readonly tallies = new Map<string, Tally>();
  /** These two are of whatever is running. */
  stack: CallStack;
  tally: Tally;
  private readonly byId: ({ tally: Tally; stack: CallStack } | undefined)[] = [];
  private readonly usersPlaces = new Map<Address, CodePlace | undefined>();
  private countedUntil: Cycles = 0;

  constructor(
    private readonly machine: Machine,
    bus: Bus,
  ) {
    const { core, cpu, elf, traps } = machine;
    this.routines = new Routines(elf);
    ({ stack: this.stack, tally: this.tally } = this.entryFor(cpu.context));
    const observer = {
      onCall: (target: Address, returnAddress: Address, cycles: Cycles) =>
        this.onCall(target, returnAddress, cycles),
      onReturn: (target: Address, cycles: Cycles) => this.onReturn(target, cycles),
      onWait: ({ cycles, rounds }: Wait) => this.onWait(cycles, rounds),
    };
    core.observe(observer);
    machine.hostCallObservers.push(observer);
    for (const { address, target, register } of elf.tailCalls())
      traps.watch(address, () => this.onBranch(target ?? ((core.r[register ?? 0] as Address) & ~1) >>> 0));
    bus.handle({
      interruptEntered: () => {
        this.switchTo(cpu.context);
        this.stack.enter(this.routines.calledAt(core.pc), 0, core.sp, machine.now);
      },
      interruptExited: () => {
        this.stack.settle(undefined, core.sp, this.countTime(0));
        this.stack.closeDownTo(0);
        this.switchTo(cpu.context.outer ?? cpu.thread);
      },
      taskCreated: ({ task: id, name }) => this.entryFor({ id, kind: 'task', name }),
      taskSwitched: () => this.switchTo(cpu.context),
      schedulerEnded: () => this.switchTo(cpu.context),
      taskRemoved: ({ task }) => this.forget(task),
    });
  }

  stackOf({ id }: Context): CallStack | undefined {
    return this.byId[id]?.stack;
  }

  /** Brings the running stack up to the instruction that is running. Gives the time. */
  settle(moreCycles: Cycles = 0): Cycles {
    const { core } = this.machine;
    const now = this.countTime(moreCycles);
    this.stack.settle(this.routines.at(core.pc), core.sp, now);
    return now;
  }

  /** Where the running code is, in the user's terms. */
  here(): CodePlace {
    this.settle();
    const { pc } = this.machine.core;
    const { calls, top } = this.stack;
    let place = this.usersPlaceAt(pc);
    for (let index = calls.length - 1; !place && index > 0; index--) {
      const siteEnd = calls[index]?.siteEnd;
      if (siteEnd) place = this.usersPlaceAt(siteEnd - 1);
    }
    if (place) return place;
    const source = this.machine.elf.debug.callsAt(pc).at(-1)?.source;
    return { function: (top?.routine ?? NO_CODE).name, ...(source && { source }) };
  }

  read({ tree, stacks }: Tally): Pick<ContextProfile, 'cycles' | 'calls' | 'functions'> {
    this.countTime(0);
    const unfinished = { ownCycles: new Map<Node, Cycles>(), calls: new Map<Node, LongestCall>() };
    for (const [id, stack] of stacks) {
      if (!stack.top && stack.unchargedCycles > 0) this.settleUnseen(id, stack);
      const node = stack.top?.node;
      if (node) unfinished.ownCycles.set(node, stack.unchargedCycles + (unfinished.ownCycles.get(node) ?? 0));
      for (const call of stack.calls) {
        const soFar = { cycles: stack.cycles - call.cyclesBefore, at: call.startedAt, returned: false };
        unfinished.calls.set(call.node, longer(soFar, unfinished.calls.get(call.node)));
      }
    }
    const { calls, functions } = tree.read(unfinished);
    return { cycles: calls.reduce((sum, { cycles }) => sum + cycles, 0), calls, functions };
  }

  private onCall(target: Address, returnAddress: Address, cycles: Cycles): void {
    const now = this.settle(cycles);
    const routine = this.routines.calledAt(target);
    // On Armv6-M, BL is also the far branch within a function.
    if (routine === this.stack.top?.routine && !this.routines.isEntry(target)) return;
    this.stack.enter(routine, returnAddress, this.machine.core.sp, now);
  }

  private onReturn(target: Address, cycles: Cycles): void {
    this.settle(cycles);
    this.stack.returnTo(target, this.routines.at(target));
  }

  private onWait(cycles: Cycles, rounds: number): void {
    this.settle();
    this.countTime(cycles);
    this.stack.repeat(rounds);
  }

  private onBranch(target: Address): void {
    const now = this.settle();
    const routine = this.routines.at(target);
    if (this.routines.isEntry(target) && routine) this.stack.branchTo(routine, this.machine.core.pc + 2, now);
    else this.stack.returnTo(target, routine);
  }

  private countTime(moreCycles: Cycles): Cycles {
    const until = Math.max(this.countedUntil, this.machine.now + moreCycles);
    this.stack.cycles += until - this.countedUntil;
    return (this.countedUntil = until);
  }

  private switchTo(context: Context): void {
    this.countTime(0);
    ({ stack: this.stack, tally: this.tally } = this.byId[context.id] ?? this.entryFor(context));
  }

  private entryFor({ id, kind, name }: Pick<Context, 'id' | 'kind' | 'name'>): {
    tally: Tally;
    stack: CallStack;
  } {
    const key = `${kind} ${name}`;
    const tally = this.tallies.get(key) ?? { name, kind, id, tree: new CallTree(), stacks: new Map() };
    const stack = new CallStack(tally.tree);
    tally.id = id;
    tally.stacks.set(id, stack);
    this.tallies.set(key, tally);
    return (this.byId[id] = { tally, stack });
  }

  private forget(id: Id): void {
    const { tally, stack } = this.byId[id] ?? {};
    if (!stack || stack === this.stack) return;
    stack.settle(stack.top ? undefined : NO_CODE, 0, this.countedUntil);
    stack.closeDownTo(0);
    tally?.stacks.delete(id);
    this.byId[id] = undefined;
  }

  /** A task that has run, and has not yet called anything. */
  private settleUnseen(id: Id, stack: CallStack): void {
    const { machine } = this;
    const frames = [...machine.frames(machine.tasks.get(id))];
    // A handler's frames may lie on top of its own.
    const own = frames.findLast(({ isCaller }) => !isCaller);
    stack.settle(this.routines.at(own?.registers[PC] ?? -1) ?? NO_CODE, 0, this.countedUntil);
  }

  private usersPlaceAt(address: Address): CodePlace | undefined {
    if (!this.usersPlaces.has(address)) {
      const call = this.machine.elf.debug
        .callsAt(address)
        .find(({ source }) => source && isUsersFile(source));
      this.usersPlaces.set(address, call && { function: call.function, source: call.source });
    }
    return this.usersPlaces.get(address);
  }
}
