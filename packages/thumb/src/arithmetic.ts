/** Operations on two 32-bit values. A comparison gives 0 or 1, and a shift uses the low five bits of its amount. */
export type Operator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'multiplyHighSigned'
  | 'multiplyHighUnsigned'
  | 'and'
  | 'or'
  | 'xor'
  | 'shiftLeft'
  | 'shiftRight'
  | 'shiftRightSigned'
  | 'rotateRight'
  | 'equal'
  | 'lessSigned'
  | 'lessUnsigned';

export type Arithmetic<V> = Record<Operator, (a: V, b: V) => V>;

// These are methods, not a table of functions, so that the engine can inline them into each instruction.
/** On numbers, all of them signed. */
export class Int32Arithmetic implements Arithmetic<number> {
  add(a: number, b: number): number {
    return (a + b) | 0;
  }
  subtract(a: number, b: number): number {
    return (a - b) | 0;
  }
  multiply(a: number, b: number): number {
    return Math.imul(a, b);
  }
  multiplyHighSigned(a: number, b: number): number {
    return (this.multiplyHighUnsigned(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
  }
  multiplyHighUnsigned(a: number, b: number): number {
    const low = (a >>> 0) * (b & 0xffff);
    const high = (a >>> 0) * (b >>> 16);
    return Math.floor((high + Math.floor(low / 0x1_0000)) / 0x1_0000) | 0;
  }
  and(a: number, b: number): number {
    return a & b;
  }
  or(a: number, b: number): number {
    return a | b;
  }
  xor(a: number, b: number): number {
    return a ^ b;
  }
  shiftLeft(a: number, b: number): number {
    return a << b;
  }
  shiftRight(a: number, b: number): number {
    return (a >>> b) | 0;
  }
  shiftRightSigned(a: number, b: number): number {
    return a >> b;
  }
  rotateRight(a: number, b: number): number {
    return (a >>> b) | (a << -b);
  }
  equal(a: number, b: number): number {
    return a === b ? 1 : 0;
  }
  lessSigned(a: number, b: number): number {
    return a < b ? 1 : 0;
  }
  lessUnsigned(a: number, b: number): number {
    return a >>> 0 < b >>> 0 ? 1 : 0;
  }
}

export const INT32: Arithmetic<number> = new Int32Arithmetic();

/** Arithmetic on values that are not numbers, all of it through one method. */
export abstract class SymbolicArithmetic<V> implements Arithmetic<V> {
  protected abstract apply(operator: Operator, a: V, b: V): V;

  add(a: V, b: V): V {
    return this.apply('add', a, b);
  }
  subtract(a: V, b: V): V {
    return this.apply('subtract', a, b);
  }
  multiply(a: V, b: V): V {
    return this.apply('multiply', a, b);
  }
  multiplyHighSigned(a: V, b: V): V {
    return this.apply('multiplyHighSigned', a, b);
  }
  multiplyHighUnsigned(a: V, b: V): V {
    return this.apply('multiplyHighUnsigned', a, b);
  }
  and(a: V, b: V): V {
    return this.apply('and', a, b);
  }
  or(a: V, b: V): V {
    return this.apply('or', a, b);
  }
  xor(a: V, b: V): V {
    return this.apply('xor', a, b);
  }
  shiftLeft(a: V, b: V): V {
    return this.apply('shiftLeft', a, b);
  }
  shiftRight(a: V, b: V): V {
    return this.apply('shiftRight', a, b);
  }
  shiftRightSigned(a: V, b: V): V {
    return this.apply('shiftRightSigned', a, b);
  }
  rotateRight(a: V, b: V): V {
    return this.apply('rotateRight', a, b);
  }
  equal(a: V, b: V): V {
    return this.apply('equal', a, b);
  }
  lessSigned(a: V, b: V): V {
    return this.apply('lessSigned', a, b);
  }
  lessUnsigned(a: V, b: V): V {
    return this.apply('lessUnsigned', a, b);
  }
}

export const signExtend = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);
