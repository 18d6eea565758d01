import { INT32, type Operator, SymbolicArithmetic } from '../arithmetic';

/** A value that is `start` in the next round of a loop, and `step` more in each after it. It wraps at 32 bits. */
export interface Progression {
  readonly start: number;
  readonly step: number;
}

export const steady = (start: number): Progression => ({ start, step: 0 });

/** Arithmetic on progressions. Each result is true for at least `rounds` rounds, which it lowers as far as it must. */
export class Progressions extends SymbolicArithmetic<Progression> {
  rounds = Infinity;

  /** For where only a steady value will do. */
  protected fixed({ start, step }: Progression): number {
    if (step !== 0) this.rounds = Math.min(this.rounds, 1);
    return start;
  }

  protected apply(operator: Operator, a: Progression, b: Progression): Progression {
    const start = INT32[operator](a.start, b.start);
    return { start, step: a.step === 0 && b.step === 0 ? 0 : this.stepOf(operator, a, b) };
  }

  private stepOf(operator: Operator, a: Progression, b: Progression): number {
    switch (operator) {
      case 'add':
      case 'subtract':
        return INT32[operator](a.step, b.step);
      case 'multiply':
        return a.step === 0 ? Math.imul(a.start, b.step) : Math.imul(a.step, this.fixed(b));
      case 'shiftLeft':
        return a.step << this.fixed(b);
      case 'shiftRight':
      case 'shiftRightSigned':
      case 'rotateRight':
        return this.stepOfShift(operator, a, this.fixed(b) & 31);
      case 'and':
        return a.step === 0 ? this.stepOfMask(b, a.start) : this.stepOfMask(a, this.fixed(b));
      case 'or':
      case 'xor':
        return a.step === 0
          ? this.stepOfMerge(operator, b, a.start)
          : this.stepOfMerge(operator, a, this.fixed(b));
      case 'equal': {
        const gap = (a.start - b.start) >>> 0;
        this.keepWithin(gap, (a.step - b.step) | 0, Math.min(gap, 1), gap && 2 ** 32 - 1);
        return 0;
      }
      case 'lessSigned':
      case 'lessUnsigned': {
        const gap =
          this.unwrapped(a, operator === 'lessSigned') - this.unwrapped(b, operator === 'lessSigned');
        this.keepWithin(gap, a.step - b.step, gap < 0 ? -Infinity : 0, gap < 0 ? -1 : Infinity);
        return 0;
      }
      default:
        return this.giveUp();
    }
  }

  private stepOfShift(operator: Operator, value: Progression, amount: number): number {
    if (amount === 0) return value.step;
    if (operator === 'rotateRight' || value.step % 2 ** amount !== 0) return this.giveUp();
    this.unwrapped(value, operator === 'shiftRightSigned');
    return value.step >> amount;
  }

  /** The low bits of a counter count too, until they wrap. */
  private stepOfMask({ start, step }: Progression, mask: number): number {
    if (mask === -1) return step;
    if (mask & (mask + 1)) return this.giveUp();
    this.keepWithin(start & mask, step, 0, mask);
    return step;
  }

  private stepOfMerge(operator: Operator, { step }: Progression, other: number): number {
    if (other === 0) return step;
    return operator === 'xor' && other === -1 ? -step | 0 : this.giveUp();
  }

  /** Its start as a plain number, which it stays for as long as it does not wrap. */
  private unwrapped({ start, step }: Progression, isSigned: boolean): number {
    const [value, lowest] = isSigned ? [start, -(2 ** 31)] : [start >>> 0, 0];
    this.keepWithin(value, step, lowest, lowest + 2 ** 32 - 1);
    return value;
  }

  private keepWithin(start: number, step: number, lowest: number, highest: number): void {
    if (step !== 0)
      this.rounds = Math.min(this.rounds, Math.floor(((step > 0 ? highest : lowest) - start) / step) + 1);
  }

  /** Any step is true for one round. */
  private giveUp(): number {
    this.rounds = Math.min(this.rounds, 1);
    return 0;
  }
}
