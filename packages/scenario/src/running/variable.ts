import { type CType, isWide, UNSIGNED } from '../syntax/types';

/** What a call is given for each argument: a variable, or a stand-in for a constant. */
export class Variable {
  /** The whole of a variable of 64 bits. */
  wide: bigint = 0n;

  constructor(
    /** For a string it is the text, and for a function its name. */
    readonly name: string,
    /** Converted to `uint32_t`, as a call takes it. */
    public value: number = 0,
    readonly type: CType = UNSIGNED,
  ) {}

  /** With its sign, as a user would see it. */
  get figure(): number {
    return isWide(this.type) ? Number(this.wide) : this.type.signed ? this.value | 0 : this.value;
  }
}
