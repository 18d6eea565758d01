import type { Feature, Features, Timing } from '../description';
import type { Instruction } from '../operations';

/** What an instruction's meaning depends on, besides its bits. */
export interface Place {
  /** What it reads from the PC: its own address and 4. */
  readonly pc: number;
  readonly isInItBlock: boolean;
  readonly features: Features;
  readonly timing: Timing;
}

type LettersOf<Pattern extends string, Found = never> = Pattern extends `${infer First}${infer Rest}`
  ? LettersOf<Rest, Found | Exclude<First, '0' | '1' | ' ' | '.'>>
  : Found;

export interface Encoding {
  readonly name: string;
  readonly pattern: string;
  readonly needs?: Feature;
  readonly decode: (fields: Readonly<Record<string, number>>, place: Place) => Instruction | undefined;
}

/**
 * `pattern` has 16 or 32 bits, the first halfword first. The bits marked with one letter make one field, and a dot is any
 * bit. `decode` gives nothing for what is undefined or unpredictable, or belongs to an encoding further down the table.
 */
export function encoding<Pattern extends string>(
  name: string,
  pattern: Pattern,
  decode: (
    fields: Readonly<Record<LettersOf<Pattern> & string, number>>,
    place: Place,
  ) => Instruction | undefined,
): Encoding {
  return { name, pattern, decode: decode as Encoding['decode'] };
}

export function needing(needs: Feature, encodings: readonly Encoding[]): Encoding[] {
  return encodings.map((each) => ({ ...each, needs }));
}

/** Nearly every 32-bit encoding is unpredictable with the PC as an operand. */
export function unlessPc(
  registers: readonly number[],
  instruction: Instruction | undefined,
): Instruction | undefined {
  return registers.includes(15) ? undefined : instruction;
}

/** Those that write two registers are so with the stack pointer, too. */
export const isSpOrPc = (register: number): boolean => register === 13 || register === 15;
