import type { Width } from '@rtos/memory';
import { INT32, type Operator, SymbolicArithmetic } from '../arithmetic';
import type { FloatStep } from '../float/step';
import { holds } from '../instructions/conditions';
import { FPU_IS_READY, SP, STACK_FLOOR } from '../layout';
import type { Operations } from '../operations';
import { constant, type Value } from './assembler';
import type { Assumptions, Context } from './context';
import { calculate } from './float-shortcuts';
import type { HeldWords, Known } from './held-words';
import { load, store } from './memory-access';

const OPCODES = {
  add: 'i32.add',
  subtract: 'i32.sub',
  multiply: 'i32.mul',
  and: 'i32.and',
  or: 'i32.or',
  xor: 'i32.xor',
  shiftLeft: 'i32.shl',
  shiftRight: 'i32.shr_u',
  shiftRightSigned: 'i32.shr_s',
  rotateRight: 'i32.rotr',
  equal: 'i32.eq',
  lessSigned: 'i32.lt_s',
  lessUnsigned: 'i32.lt_u',
} as const;

/** Writes one instruction as WebAssembly. What it sets is held back, so that it can be given up until its very end. */
export class Emitter extends SymbolicArithmetic<Value> implements Operations<Value> {
  readonly writes: Map<number, Value> = new Map();
  /** Nothing but `writes` comes of it, and it cannot be given up. */
  isPure = true;
  target: Value | undefined;
  branchCondition: Value | undefined;
  hasCheckedFpu = false;

  private hasGuardedStack = false;

  constructor(
    private readonly context: Context,
    private readonly assumptions: Assumptions,
    private readonly held: HeldWords,
    private readonly known: Known,
  ) {
    super();
  }

  constant(value: number): Value {
    return constant(value);
  }

  holds(condition: number): Value {
    return holds(this, condition);
  }

  countLeadingZeros(value: Value): Value {
    return this.context.code.op('i32.clz', value);
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    if (condition.constant !== undefined) return condition.constant === 0 ? ifFalse : ifTrue;
    return this.context.code.select(condition, ifTrue, ifFalse);
  }

  divide(dividend: Value, divisor: Value, isSigned: boolean): Value {
    // WebAssembly also traps on the least integer divided by -1.
    const overflows = isSigned
      ? this.and(this.equal(dividend, constant(1 << 31)), this.equal(divisor, constant(-1)))
      : constant(0);
    this.impure().giveUp(this.or(this.equal(divisor, constant(0)), overflows));
    return this.context.code.op(isSigned ? 'i32.div_s' : 'i32.div_u', dividend, divisor);
  }

  get(word: number): Value {
    return this.writes.get(word) ?? this.known.constants[word] ?? this.held.get(word);
  }

  set(word: number, value: Value): void {
    if (word === SP && !this.hasGuardedStack) this.guardStack(value);
    this.writes.set(word, word === SP ? this.and(value, constant(~3)) : value);
  }

  guardStack(sp: Value): void {
    this.hasGuardedStack = true;
    if (!this.assumptions.hasStackFloor) return;
    this.impure().giveUp(this.lessUnsigned(this.and(sp, constant(~3)), this.held.get(STACK_FLOOR)));
  }

  load(address: Value, width: Width, isUnprivileged = false): Value {
    if (isUnprivileged) this.context.giveUp();
    const [value] = load(this.impure(), {
      address,
      width,
      count: 1,
      mustBeAligned: this.assumptions.trapsUnaligned,
    });
    return value as Value;
  }

  store(address: Value, value: Value, width: Width, isUnprivileged = false): void {
    if (isUnprivileged) this.context.giveUp();
    store(this.impure(), { address, width, count: 1, mustBeAligned: this.assumptions.trapsUnaligned }, [
      value,
    ]);
  }

  loadWords(address: Value, count: number): Value[] {
    return load(this.impure(), { address, width: 4, count, mustBeAligned: true });
  }

  storeWords(address: Value, values: readonly Value[]): void {
    store(this.impure(), { address, width: 4, count: values.length, mustBeAligned: true }, values);
  }

  branch(target: Value, condition?: Value): void {
    this.target = target;
    this.branchCondition = condition;
  }

  useFpu(): void {
    if (!this.known.isFpuReady) this.impure().giveUp(this.equal(this.held.get(FPU_IS_READY), constant(0)));
    this.hasCheckedFpu = true;
  }

  calculate(step: FloatStep): void {
    calculate(this.impure(), step);
  }

  interpret(): void {
    this.impure().giveUp();
  }

  protected apply(operator: Operator, a: Value, b: Value): Value {
    const { code } = this.context;
    if (a.constant !== undefined && b.constant !== undefined)
      return constant(INT32[operator](a.constant, b.constant));
    if (operator !== 'multiplyHighSigned' && operator !== 'multiplyHighUnsigned')
      return code.op(OPCODES[operator], a, b);
    const extend = operator === 'multiplyHighSigned' ? 'i64.extend_i32_s' : 'i64.extend_i32_u';
    const product = code.op('i64.mul', code.op(extend, a), code.op(extend, b));
    return code.op('i32.wrap_i64', code.op('i64.shr_u', product, constant(32, 'i64')));
  }

  private impure(): Context {
    this.isPure = false;
    return this.context;
  }
}
