import { Bytes } from './bytes';
import {
  CONTROL,
  LAST_COMPARISON,
  LOADS,
  NO_RESULT,
  NUMERIC,
  type NumericOp,
  STORES,
  TYPES,
  type ValueType,
} from './opcodes';

/** A local of the function, or a constant. */
export class Value {
  constructor(
    readonly type: ValueType,
    readonly local: number,
    readonly constant?: number,
  ) {}
}

export const constant = (value: number, type: ValueType = 'i32'): Value => new Value(type, -1, value);

/** Any object can name a block. */
export type Label = object;

const typeOf = (name: string): ValueType => name.slice(0, 3) as ValueType;

/** The body of one WebAssembly function. Every result goes to a temporary local, and the engine's compiler tidies up. */
export class Assembler {
  private readonly bytes = new Bytes();
  /** The type of every local, the parameters first. */
  private readonly locals: ValueType[] = [];

  private readonly labels: (Label | undefined)[] = [];
  private readonly temporaries: Record<ValueType, Value[]> = { i32: [], i64: [], f32: [], f64: [] };
  private inUse = { i32: 0, i64: 0, f32: 0, f64: 0 };

  get position(): number {
    return this.bytes.length;
  }

  newLocal(type: ValueType = 'i32'): Value {
    return new Value(type, this.locals.push(type) - 1);
  }

  /** The results so far are no longer needed. */
  reuseTemporaries(): void {
    this.inUse = { i32: 0, i64: 0, f32: 0, f64: 0 };
  }

  op(name: NumericOp, a: Value, b?: Value): Value {
    this.push(a);
    if (b !== undefined) this.push(b);
    this.bytes.byte(NUMERIC[name]);
    return this.pop(NUMERIC[name] <= LAST_COMPARISON ? 'i32' : typeOf(name));
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    this.push(ifTrue);
    this.push(ifFalse);
    this.push(condition);
    this.bytes.byte(CONTROL.select);
    return this.pop(ifTrue.type);
  }

  load(name: keyof typeof LOADS, offset: number, address = constant(0)): Value {
    this.push(address);
    this.bytes.byte(LOADS[name]).byte(0);
    this.bytes.unsigned(offset);
    return this.pop(typeOf(name));
  }

  store(name: keyof typeof STORES, offset: number, value: Value, address = constant(0)): void {
    this.push(address);
    this.push(value);
    this.bytes.byte(STORES[name]).byte(0);
    this.bytes.unsigned(offset);
  }

  assign(local: Value, value: Value): void {
    this.push(value);
    this.popInto(local);
  }

  push({ type, local, constant: value }: Value): void {
    if (value === undefined) {
      this.bytes.byte(CONTROL['local.get']);
      this.bytes.unsigned(local);
    } else if (type === 'f64') {
      this.bytes.byte(CONTROL['f64.const']).double(value);
    } else {
      this.bytes.byte(CONTROL[type === 'i32' ? 'i32.const' : 'i64.const']);
      this.bytes.signed(value | 0);
    }
  }

  pop(type: ValueType): Value {
    const temporary = (this.temporaries[type][this.inUse[type]++] ??= this.newLocal(type));
    this.popInto(temporary);
    return temporary;
  }

  popInto({ local }: Value): void {
    this.bytes.byte(CONTROL['local.set']);
    this.bytes.unsigned(local);
  }

  /** A branch to its label goes to its end. */
  block(label: Label, body: () => void): void {
    this.nest(CONTROL.block, label, body);
  }

  /** A branch to its label goes to its start. */
  loop(label: Label, body: () => void): void {
    this.nest(CONTROL.loop, label, body);
  }

  when(condition: Value, body: () => void): void {
    this.push(condition);
    this.nest(CONTROL.if, undefined, body);
  }

  branch(label: Label, condition?: Value): void {
    if (condition !== undefined) this.push(condition);
    this.bytes.byte(condition === undefined ? CONTROL.br : CONTROL.br_if);
    this.appendLabel(label);
  }

  /** Any higher `index` takes the last label. */
  branchBy(index: Value, labels: readonly Label[]): void {
    this.push(index);
    this.bytes.byte(CONTROL.br_table);
    this.bytes.unsigned(labels.length - 1);
    for (const label of labels) this.appendLabel(label);
  }

  /** To a function of the module's one type, in its one table. */
  callIndirect(index: Value, ...parameters: Value[]): Value {
    for (const value of [...parameters, index]) this.push(value);
    this.bytes.byte(CONTROL.call_indirect).byte(0).byte(0);
    return this.pop('i32');
  }

  isInside(label: Label): boolean {
    return this.labels.includes(label);
  }

  /** Puts what `write` gives before the code from `position` on, for when that code decides what must precede it. */
  insert(position: number, write: () => void): void {
    const rest = this.bytes.cutFrom(position);
    write();
    this.bytes.append(rest);
  }

  /** The locals beyond the parameters, and the code. */
  finish(parameters: number): Bytes {
    const body = new Bytes().unsigned(this.locals.length - parameters);
    for (const type of this.locals.slice(parameters)) body.byte(1).byte(TYPES[type]);
    return body.append(this.bytes.written).byte(CONTROL.end);
  }

  private appendLabel(label: Label): void {
    this.bytes.unsigned(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }

  private nest(opcode: number, label: Label | undefined, body: () => void): void {
    this.bytes.byte(opcode).byte(NO_RESULT);
    this.labels.push(label);
    body();
    this.labels.pop();
    this.bytes.byte(CONTROL.end);
  }
}
