// Each instruction is described once, in the few operations below, on values of a type that it knows nothing of. The
// interpreter's values are numbers, so the description executes. The translator's are WebAssembly locals, so it compiles.
// Those of the search for counting loops are progressions, so it says how long a loop will go on.

import type { Width } from '@rtos/memory';
import type { Arithmetic } from './arithmetic';
import type { FaultCause } from './fault';
import type { FloatStep } from './float/step';

export interface Operations<V> extends Arithmetic<V> {
  constant(value: number): V;
  /** Whether a condition other than `ALWAYS` holds, as 0 or 1. */
  holds(condition: number): V;
  countLeadingZeros(value: V): V;
  /** `condition` is true unless it is 0. */
  select(condition: V, ifTrue: V, ifFalse: V): V;
  /** A divisor of 0 faults, or gives 0. */
  divide(dividend: V, divisor: V, isSigned: boolean): V;

  /** A word of `layout.ts`, but not the PC. An instruction reads all it needs, and does all that may fault, before it writes. */
  get(word: number): V;
  set(word: number, value: V): void;
  /** Says where the stack pointer is about to go, which may fault. Setting it says so too. */
  guardStack(sp: V): void;

  /** Extends with zeros. `isUnprivileged` gives up the privilege that the code may have. */
  load(address: V, width: Width, isUnprivileged?: boolean): V;
  store(address: V, value: V, width: Width, isUnprivileged?: boolean): void;
  /** Consecutive words, which must be aligned on every core. */
  loadWords(address: V, count: number): V[];
  storeWords(address: V, values: readonly V[]): void;

  /** Bit 0 of `target` is the Thumb bit. */
  branch(target: V, condition?: V): void;

  /** Begins every floating-point instruction. */
  useFpu(): void;
  calculate(step: FloatStep): void;

  /** For what is rare, or concerns the world outside: only the interpreter does it. */
  interpret(action: (processor: Processor) => void): void;
}

export type InstructionStop = 'svc' | 'breakpoint' | 'wfi' | 'wfe';

/** What the interpreter can do besides. */
export interface Processor extends Operations<number> {
  readSpecial(sysm: number): number;
  writeSpecial(sysm: number, value: number, apsrMask?: number): void;
  requireAlignment(address: number, width: Width, access: 'read' | 'write'): void;
  /** What `TT` says of an address. */
  testTarget(address: number, isUnprivileged: boolean): number;
  /** Ends the run after this instruction, or before it for a breakpoint. */
  stop(reason: InstructionStop, immediate?: number): void;
  abort(cause: FaultCause): never;
}

export type Effect = <V>(m: Operations<V>) => void;

/** An operand. */
export type Source = <V>(m: Operations<V>) => V;

export interface Instruction {
  readonly effect: Effect;
  /** 1 by default. For a branch, those that it takes when it branches: it takes 1 when it does not. */
  readonly cycles?: number;
  /** When `IT` skips it, if that makes a difference. */
  readonly skippedCycles?: number;
  readonly branch?: 'jump' | 'call' | 'return';
  readonly canReturnFromException?: boolean;
  /** It happens even where `IT` would skip it. */
  readonly ignoresIt?: boolean;
  /** The ITSTATE that it begins. */
  readonly itState?: number;
}
