import type { Features } from '../description';
import type { Instruction } from '../operations';
import { BIT_FIELDS } from './bit-fields';
import { BRANCHES } from './branches';
import { DATA_PROCESSING } from './data-processing';
import type { Encoding, Place } from './encoding';
import { EXCLUSIVES } from './exclusives';
import { FLOAT_ARITHMETIC } from './float-arithmetic';
import { FLOAT_CONVERSIONS } from './float-conversions';
import { FLOAT_TRANSFERS } from './float-transfers';
import { LOADS_AND_STORES } from './loads-and-stores';
import { MULTIPLE_TRANSFERS } from './multiple-transfers';
import { MULTIPLIES } from './multiplies';
import { PARALLEL } from './parallel';
import { SATURATING } from './saturating';
import { refusal, SYSTEM } from './system';

export function encodingsOf(features: Features): Encoding[] {
  return [
    DATA_PROCESSING,
    LOADS_AND_STORES,
    BRANCHES,
    MULTIPLE_TRANSFERS,
    BIT_FIELDS,
    MULTIPLIES,
    SYSTEM,
    EXCLUSIVES,
    SATURATING,
    PARALLEL,
    FLOAT_TRANSFERS,
    FLOAT_ARITHMETIC,
    FLOAT_CONVERSIONS,
  ]
    .flat()
    .filter(({ needs }) => needs === undefined || features[needs]);
}

interface Matcher {
  readonly encoding: Encoding;
  readonly bits: string;
  readonly mask: number;
  readonly value: number;
}

function matcherOf(encoding: Encoding): Matcher {
  const bits = encoding.pattern.replaceAll(' ', '');
  const mask = parseInt(bits.replaceAll('0', '1').replace(/[^1]/g, '0'), 2) | 0;
  return { encoding, bits, mask, value: parseInt(bits.replace(/[^1]/g, '0'), 2) | 0 };
}

function fieldsOf(bits: string, opcode: number): Record<string, number> {
  const fields: Record<string, number> = {};
  for (let index = 0; index < bits.length; index++) {
    const letter = bits.charAt(index);
    if (letter >= 'A')
      fields[letter] = 2 * (fields[letter] ?? 0) + ((opcode >>> (bits.length - 1 - index)) & 1);
  }
  return fields;
}

/** Whether a halfword is the first of two. */
export const isWide = (halfword: number): boolean => halfword >= 0xe800;

/** Why an opcode that matches nothing is refused. The FPU's, where there is one, are merely undefined. */
function refusalOf(opcode: number, { main, fpu }: Features): Instruction {
  const isForCoprocessor = main && (opcode & 0xec00_0000) === (0xec00_0000 | 0);
  if (!isForCoprocessor) return refusal({ kind: 'undefined-instruction' });
  const isForFpu = fpu && (opcode & 0x0e00) === 0x0a00;
  return refusal({ kind: isForFpu ? 'undefined-instruction' : 'no-coprocessor' });
}

export class Decoder {
  private readonly narrow: readonly Matcher[];
  private readonly wide: readonly Matcher[];

  constructor(features: Features) {
    const matchers = encodingsOf(features).map(matcherOf);
    this.narrow = matchers.filter(({ bits }) => bits.length === 16);
    this.wide = matchers.filter(({ bits }) => bits.length === 32);
  }

  /** A wide `opcode` has its first halfword on top. */
  decode(opcode: number, place: Place): Instruction {
    return this.match(opcode, place)?.instruction ?? refusalOf(opcode, place.features);
  }

  match(opcode: number, place: Place): { encoding: Encoding; instruction: Instruction } | undefined {
    for (const { encoding, bits, mask, value } of opcode >>> 16 === 0 ? this.narrow : this.wide) {
      if ((opcode & mask) !== value) continue;
      const instruction = encoding.decode(fieldsOf(bits, opcode), place);
      if (instruction !== undefined) return { encoding, instruction };
    }
    return undefined;
  }
}
