import type { Width } from '@rtos/memory';
import { Int32Arithmetic } from '../arithmetic';
import { Abort, type FaultCause } from '../fault';
import { INEXACT, STATUS_THAT_MATTERS } from '../float/fpscr';
import type { FloatStep } from '../float/step';
import { ALWAYS, holds } from '../instructions/conditions';
import { EXECUTION_STATE, FPSCR, PC, SP, STACK_FLOOR } from '../layout';
import type { Observers } from '../observers';
import type { InstructionStop, Processor } from '../operations';
import { readSpecial, writeSpecial } from '../special-registers';
import { APSR_FLAGS, type State } from '../state';
import { DIV_0_TRP } from '../system-registers';
import type { DataPath } from './data-path';
import type { Fpu } from './fpu';
import type { Site } from './site';

/** Why a run ended. */
export type StopReason = InstructionStop | 'budget' | 'caught' | 'exception-return' | 'fault' | 'requested';

/** How far a run has come. A trial has one of its own. */
export class Progress {
  cycles = 0;
  stop: StopReason | undefined;
  /** Of the `SVC` or `BKPT` that stopped it. */
  immediate = 0;
  excReturn = 0;
  lastBranch: Site | undefined;
  lastTarget = 0;
}

/** What `TT` sets for memory that can be read, and written. */
const [READABLE, WRITABLE] = [1 << 18, 1 << 19];

export const isExceptionReturn = (address: number): boolean => address >>> 24 === 0xff;

/** Executes one instruction at a time, with all that can happen to it. */
export class Interpreter extends Int32Arithmetic implements Processor {
  progress: Progress = new Progress();
  countsCycles = false;

  private readonly words: Int32Array;
  /** Of each condition, for each NZCV. */
  private readonly outcomes = new Uint8Array(16 * ALWAYS);
  private isBranching = false;
  private target = 0;

  constructor(
    private readonly state: State,
    private readonly data: DataPath,
    private readonly fpu: Fpu,
    private readonly observers: Observers,
  ) {
    super();
    this.words = state.words;
    for (let flags = 0; flags < 16; flags++) {
      state.setApsr(flags << 28, APSR_FLAGS);
      for (let condition = 0; condition < ALWAYS; condition++)
        this.outcomes[16 * condition + flags] = holds(this, condition);
    }
  }

  /** Gives whether it branched. */
  execute(site: Site): boolean {
    const { data, progress } = this;
    if (data.check !== undefined) data.requirePermission(site.address, site.size, 'execute');
    if (site.isConditional && this.holds(site.condition) === 0)
      return this.fallThrough(site, site.skippedCycles);
    data.site = site;
    site.effect(this);
    if (!site.hasRun) {
      site.hasRun = true;
      site.noteChange();
    }
    if (progress.stop === 'breakpoint') return false;
    if (site.branch === undefined) return this.fallThrough(site, site.cycles);
    if (!this.isBranching) return this.fallThrough(site, site.skippedCycles);
    const { target } = this;
    if (this.observers.followCalls && site.branch !== 'jump') this.announce(site, target);
    this.spend(site, site.cycles);
    this.land(site, target);
    return true;
  }

  /** Ends a branch, here or in translated code. */
  land(site: Site, target: number): void {
    const { progress } = this;
    progress.lastBranch = site;
    progress.lastTarget = target;
    if (isExceptionReturn(target) && site.canReturnFromException && this.state.isInHandler) {
      progress.excReturn = target >>> 0;
      progress.stop = 'exception-return';
      this.state.branchTo(site.address | 1);
      return;
    }
    site.noteTarget(target);
    this.state.branchTo(target);
  }

  /** Ends any other instruction. */
  passOver(site: Site): void {
    if (!site.hasFallenThrough) site.noteFallingThrough();
    this.words[PC] = site.nextAddress;
    this.words[EXECUTION_STATE] = site.nextState;
  }

  constant(value: number): number {
    return value;
  }

  holds(condition: number): number {
    return this.outcomes[16 * condition + this.state.flags] as number;
  }

  countLeadingZeros(value: number): number {
    return Math.clz32(value);
  }

  select(condition: number, ifTrue: number, ifFalse: number): number {
    return condition === 0 ? ifFalse : ifTrue;
  }

  divide(dividend: number, divisor: number, isSigned: boolean): number {
    if (divisor !== 0) return (isSigned ? dividend / divisor : (dividend >>> 0) / (divisor >>> 0)) | 0;
    if (this.state.system.ccr & DIV_0_TRP) this.abort({ kind: 'divide-by-zero' });
    for (const observer of this.observers.active) observer.onDivideByZero?.();
    return 0;
  }

  get(word: number): number {
    return this.words[word] as number;
  }

  set(word: number, value: number): void {
    if (word === SP) this.guardStack((value &= ~3));
    this.words[word] = value;
  }

  guardStack(sp: number): void {
    if (sp >>> 0 >= this.get(STACK_FLOOR) >>> 0) return;
    const { state } = this;
    const address = (sp & ~3) >>> 0;
    if (address < state.limitOf(state.stack)) this.abort({ kind: 'stack-limit', address });
    state.setLowest(state.stack, address);
    for (const observer of this.observers.active) observer.onDeeperStack?.(address);
  }

  load(address: number, width: Width, isUnprivileged?: boolean): number {
    return this.data.load(address, width, isUnprivileged);
  }

  store(address: number, value: number, width: Width, isUnprivileged?: boolean): void {
    this.data.store(address, value, width, isUnprivileged);
  }

  loadWords(address: number, count: number): number[] {
    this.requireAlignment(address, 4, 'read');
    const values: number[] = [];
    for (let index = 0; index < count; index++) values.push(this.data.load((address + 4 * index) | 0, 4));
    return values;
  }

  storeWords(address: number, values: readonly number[]): void {
    this.requireAlignment(address, 4, 'write');
    values.forEach((value, index) => this.data.store((address + 4 * index) | 0, value, 4));
  }

  branch(target: number, condition = 1): void {
    this.isBranching = condition !== 0;
    this.target = target;
  }

  useFpu(): void {
    this.fpu.use();
  }

  calculate(step: FloatStep): void {
    if (step.shortcut === undefined) this.noteInterpreted();
    this.fpu.calculate(step);
    const { site } = this.data;
    if (site === undefined || site.hasMetUnusualStatus || (this.get(FPSCR) & STATUS_THAT_MATTERS) === INEXACT)
      return;
    site.hasMetUnusualStatus = true;
    site.noteChange();
  }

  interpret(action: (processor: Processor) => void): void {
    this.noteInterpreted();
    action(this);
  }

  readSpecial(sysm: number): number {
    return readSpecial(this.state, sysm);
  }

  writeSpecial(sysm: number, value: number, apsrMask = 0): void {
    this.data.recorder?.spoil();
    writeSpecial(this.state, sysm, value, apsrMask);
  }

  requireAlignment(address: number, width: Width, access: 'read' | 'write'): void {
    this.data.requireAlignment(address, width, access);
  }

  testTarget(address: number, isUnprivileged: boolean): number {
    const allows = (access: 'read' | 'write'): boolean =>
      this.state.isPrivileged && this.data.check?.(address >>> 0, 1, access, !isUnprivileged) !== false;
    return (allows('read') ? READABLE : 0) | (allows('write') ? WRITABLE : 0);
  }

  stop(reason: InstructionStop, immediate = 0): void {
    this.progress.stop = reason;
    this.progress.immediate = immediate;
  }

  abort(cause: FaultCause): never {
    throw new Abort(cause);
  }

  private noteInterpreted(): void {
    if (this.data.site !== undefined) this.data.site.isInterpreted = true;
  }

  private fallThrough(site: Site, cycles: number): false {
    this.passOver(site);
    this.spend(site, cycles);
    return false;
  }

  private spend(site: Site, cycles: number): void {
    this.progress.cycles += cycles;
    if (this.countsCycles) site.cyclesSpent += cycles;
  }

  private announce(site: Site, target: number): void {
    const address = (target & ~1) >>> 0;
    for (const observer of this.observers.active)
      if (site.branch === 'call') observer.onCall?.(address, site.nextAddress >>> 0, site.cycles);
      else if (!isExceptionReturn(target)) observer.onReturn?.(address, site.cycles);
  }
}
