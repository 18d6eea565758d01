// The core tells of calls and returns, but compiled code also enters a function by a plain branch, leaves one by `longjmp`,
// and starts a task in the middle of nowhere. So each event first checks which function the PC is really in.
import type { Address, Cycles } from '@rtos/core';
import type { CallTree, Node } from './call-tree';
import { RecentWork } from './recent-work';
import type { Routine } from './routines';

/** Only code that calls and never returns gets this deep. */
const MOST_CALLS = 65_536;

export interface OpenCall {
  readonly routine: Routine;
  readonly node: Node;
  /** Just after the instruction that made the call. 0 if that was not seen. */
  readonly siteEnd: Address;
  /** Whether it returns for its caller too. */
  readonly isTail: boolean;
  /** The stack pointer at its entry. */
  readonly cfa: Address;
  readonly startedAt: Cycles;
  cyclesBefore: Cycles;
}

/** The calls that are under way in one task or handler, and the cycles that it has had. */
export class CallStack {
  readonly calls: OpenCall[] = [];
  cycles: Cycles = 0;
  private chargedCycles: Cycles = 0;
  private readonly work = new RecentWork();

  constructor(readonly tree: CallTree) {}

  get top(): OpenCall | undefined {
    return this.calls[this.calls.length - 1];
  }

  /** What has passed since the last event. */
  get unchargedCycles(): Cycles {
    return this.cycles - this.chargedCycles;
  }

  /** Charges the time since the last event to `routine`, in which the PC is found. Undefined is the function on top. */
  settle(routine: Routine | undefined, sp: Address, now: Cycles): void {
    if (routine !== undefined && routine !== this.top?.routine) this.catchUpWith(routine, sp, now);
    const { top } = this;
    if (top === undefined) return;
    this.work.charge(top.node, this.unchargedCycles);
    this.chargedCycles = this.cycles;
  }

  /** All that is uncharged was spent on `rounds` more rounds of the loop that has just run. */
  repeat(rounds: number): void {
    const { top, unchargedCycles } = this;
    if (top === undefined) return;
    const roundCycles = unchargedCycles / rounds;
    this.work.repeat(roundCycles, rounds, top.node);
    // A call that began in the last round is made afresh in each.
    for (const call of this.calls)
      if (this.chargedCycles - call.cyclesBefore < roundCycles) call.cyclesBefore += unchargedCycles;
    this.chargedCycles = this.cycles;
  }

  enter(routine: Routine, siteEnd: Address, sp: Address, now: Cycles): void {
    if (this.calls.length > MOST_CALLS) this.closeDownTo(1);
    this.open(routine, siteEnd, false, sp, now);
  }

  /** Functions that branch to each other in a ring take no stack, and so must take no more entries here. */
  branchTo(routine: Routine, siteEnd: Address, now: Cycles): void {
    const first = this.startOfChain(this.calls.length - 1);
    const earlier = this.calls.findLastIndex((call, index) => index >= first && call.routine === routine);
    if (earlier >= 0) this.closeDownTo(earlier + 1);
    else this.open(routine, siteEnd, this.top !== undefined, this.top?.cfa ?? Infinity, now);
  }

  /** False if no call returns to there, as for a branch that only looks like a return. */
  returnTo(address: Address, routine: Routine | undefined): boolean {
    const first = this.startOfChain(this.calls.length - 1);
    const fits =
      this.calls[first]?.siteEnd === address || (first > 0 && this.calls[first - 1]?.routine === routine);
    if (fits) this.closeDownTo(first);
    return fits;
  }

  closeDownTo(length: number): void {
    for (let call; this.calls.length > length && (call = this.calls.pop());) {
      const cycles = this.chargedCycles - call.cyclesBefore;
      if (cycles <= call.node.longestCycles) continue;
      call.node.longestCycles = cycles;
      call.node.longestAt = call.startedAt;
    }
  }

  private catchUpWith(routine: Routine, sp: Address, now: Cycles): void {
    const { calls } = this;
    const isGone = (call: OpenCall): boolean => call.cfa <= sp;
    const caller = calls.findLastIndex(
      (call, index) => call.routine === routine && isGone(calls[index + 1] ?? call),
    );
    if (caller >= 0) this.closeDownTo(caller + 1);
    else this.branchTo(routine, 0, now - this.unchargedCycles);
  }

  private startOfChain(index: number): number {
    while (this.calls[index]?.isTail) index--;
    return index;
  }

  private open(routine: Routine, siteEnd: Address, isTail: boolean, cfa: Address, startedAt: Cycles): void {
    const node = this.tree.nodeFor(routine, this.top?.node);
    this.work.countCall(node);
    this.calls.push({ routine, node, siteEnd, isTail, cfa, startedAt, cyclesBefore: this.chargedCycles });
  }
}
