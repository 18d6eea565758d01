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

export function appendUnsigned(bytes: number[], value: number): void {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

function appendSigned(bytes: number[], value: number): void {
  for (; value < -0x40 || value >= 0x40; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
}

const typeOf = (name: string): ValueType => name.slice(0, 3) as ValueType;

/** The body of one WebAssembly function. Every result goes to a temporary local, and the engine's compiler tidies up. */
export class Assembler {
  readonly bytes: number[] = [];
  /** The type of every local, the parameters first. */
  readonly locals: ValueType[] = [];

  private readonly labels: (Label | undefined)[] = [];
  private readonly temporaries: Record<ValueType, Value[]> = { i32: [], i64: [], f32: [], f64: [] };
  private inUse = { i32: 0, i64: 0, f32: 0, f64: 0 };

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
    this.bytes.push(NUMERIC[name]);
    return this.pop(NUMERIC[name] <= LAST_COMPARISON ? 'i32' : typeOf(name));
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    this.push(ifTrue);
    this.push(ifFalse);
    this.push(condition);
    this.bytes.push(CONTROL.select);
    return this.pop(ifTrue.type);
  }

  load(name: keyof typeof LOADS, offset: number, address = constant(0)): Value {
    this.push(address);
    this.bytes.push(LOADS[name], 0);
    appendUnsigned(this.bytes, offset);
    return this.pop(typeOf(name));
  }

  store(name: keyof typeof STORES, offset: number, value: Value, address = constant(0)): void {
    this.push(address);
    this.push(value);
    this.bytes.push(STORES[name], 0);
    appendUnsigned(this.bytes, offset);
  }

  assign(local: Value, value: Value): void {
    this.push(value);
    this.popInto(local);
  }

  push({ type, local, constant: value }: Value): void {
    if (value === undefined) {
      this.bytes.push(CONTROL['local.get']);
      appendUnsigned(this.bytes, local);
    } else if (type === 'f64') {
      const view = new DataView(new ArrayBuffer(8));
      view.setFloat64(0, value, true);
      this.bytes.push(CONTROL['f64.const'], ...new Uint8Array(view.buffer));
    } else {
      this.bytes.push(CONTROL[type === 'i32' ? 'i32.const' : 'i64.const']);
      appendSigned(this.bytes, value | 0);
    }
  }

  pop(type: ValueType): Value {
    const temporary = (this.temporaries[type][this.inUse[type]++] ??= this.newLocal(type));
    this.popInto(temporary);
    return temporary;
  }

  popInto({ local }: Value): void {
    this.bytes.push(CONTROL['local.set']);
    appendUnsigned(this.bytes, local);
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
    this.bytes.push(condition === undefined ? CONTROL.br : CONTROL.br_if);
    appendUnsigned(this.bytes, this.labels.length - 1 - this.labels.lastIndexOf(label));
  }

  isInside(label: Label): boolean {
    return this.labels.includes(label);
  }

  /** Puts what `write` gives before the code from `position` on, for when that code decides what must precede it. */
  insert(position: number, write: () => void): void {
    const rest = this.bytes.splice(position);
    write();
    for (const byte of rest) this.bytes.push(byte);
  }

  /** The locals beyond the parameters, and the code. */
  finish(parameters: number): number[] {
    const declarations: number[] = [];
    appendUnsigned(declarations, this.locals.length - parameters);
    for (const type of this.locals.slice(parameters)) declarations.push(1, TYPES[type]);
    return declarations.concat(this.bytes, CONTROL.end);
  }

  private nest(opcode: number, label: Label | undefined, body: () => void): void {
    this.bytes.push(opcode, NO_RESULT);
    this.labels.push(label);
    body();
    this.labels.pop();
    this.bytes.push(CONTROL.end);
  }
}
