import { LR, PC, SP } from '../layout';
import type { Instruction } from '../operations';
import * as alu from './alu';
import { type AluOperation, NOWHERE } from './alu';
import { jumpWithinThumb } from './branches';
import { type Encoding, encoding, needing, type Place, unlessPc } from './encoding';
import {
  ASR,
  baseRegister,
  field,
  immediate,
  LSL,
  LSR,
  modifiedImmediate,
  type Operand,
  register,
  registerOrPc,
  ROR,
  shiftedByImmediate,
  shiftedByRegister,
} from './operands';

const plain = (n: number): Operand => ({ value: register(n) });
const constant = (value: number): Operand => ({ value: immediate(value) });
const addOrSubtract = (isSubtraction: number): AluOperation => (isSubtraction ? alu.subtract : alu.add);

/** The sixteen operations on two low registers. Outside an IT block they all set the flags. */
function onLowRegisters(
  opcode: number,
  d: number,
  s: number,
  { isInItBlock }: Place,
): Instruction | undefined {
  const inPlace = (operation: AluOperation): Instruction => operation(d, register(d), plain(s), !isInItBlock);
  const test = (operation: AluOperation): Instruction => operation(NOWHERE, register(d), plain(s), true);
  const shift = (type: number): Instruction => alu.move(d, shiftedByRegister(d, type, s), !isInItBlock);
  return [
    () => inPlace(alu.and),
    () => inPlace(alu.exclusiveOr),
    () => shift(LSL),
    () => shift(LSR),
    () => shift(ASR),
    () => inPlace(alu.addWithCarry),
    () => inPlace(alu.subtractWithCarry),
    () => shift(ROR),
    () => test(alu.and),
    () => alu.subtract(d, immediate(0), plain(s), !isInItBlock),
    () => test(alu.subtract),
    () => test(alu.add),
    () => inPlace(alu.or),
    () => inPlace(alu.multiply),
    () => inPlace(alu.bitClear),
    () => alu.moveNot(d, plain(s), !isInItBlock),
  ][opcode]?.();
}

const WIDE_OPERATIONS: Readonly<Record<number, AluOperation>> = {
  0b0000: alu.and,
  0b0001: alu.bitClear,
  0b0010: alu.or,
  0b0011: alu.orNot,
  0b0100: alu.exclusiveOr,
  0b1000: alu.add,
  0b1010: alu.addWithCarry,
  0b1011: alu.subtractWithCarry,
  0b1101: alu.subtract,
  0b1110: alu.reverseSubtract,
};

/** The PC as a destination makes TST, TEQ, CMN and CMP, and as a first operand MOV and MVN. */
function wide(
  opcode: number,
  d: number,
  n: number,
  operand: Operand,
  setsFlags: boolean,
): Instruction | undefined {
  const operation = WIDE_OPERATIONS[opcode];
  if (d === PC) {
    const isTest = [alu.and, alu.exclusiveOr, alu.add, alu.subtract].some((each) => each === operation);
    return isTest && setsFlags && n !== PC ? operation?.(NOWHERE, register(n), operand, true) : undefined;
  }
  if (n !== PC) return operation?.(d, register(n), operand, setsFlags);
  if (operation === alu.or) return alu.move(d, operand, setsFlags);
  return operation === alu.orNot ? alu.moveNot(d, operand, setsFlags) : undefined;
}

export const DATA_PROCESSING: readonly Encoding[] = [
  encoding('ADD, SUB (register)', '0001 10os ssnn nddd', ({ o, s, n, d }, { isInItBlock }) =>
    addOrSubtract(o)(d, register(n), plain(s), !isInItBlock),
  ),
  encoding('ADD, SUB (3 bits)', '0001 11oi iinn nddd', ({ o, i, n, d }, { isInItBlock }) =>
    addOrSubtract(o)(d, register(n), constant(i), !isInItBlock),
  ),
  encoding('LSL, LSR, ASR (immediate)', '000t tiii iiss sddd', ({ t, i, s, d }, { isInItBlock }) =>
    alu.move(d, shiftedByImmediate(s, t, i), !isInItBlock),
  ),
  encoding('MOV (8 bits)', '0010 0ddd iiii iiii', ({ d, i }, { isInItBlock }) =>
    alu.move(d, constant(i), !isInItBlock),
  ),
  encoding('CMP (8 bits)', '0010 1nnn iiii iiii', ({ n, i }) =>
    alu.subtract(NOWHERE, register(n), constant(i), true),
  ),
  encoding('ADD, SUB (8 bits)', '0011 oddd iiii iiii', ({ o, d, i }, { isInItBlock }) =>
    addOrSubtract(o)(d, register(d), constant(i), !isInItBlock),
  ),
  encoding('AND to MVN (low registers)', '0100 00oo ooss sddd', ({ o, s, d }, place) =>
    onLowRegisters(o, d, s, place),
  ),
  encoding('ADD (any registers)', '0100 0100 dsss sddd', ({ d, s }, place) => {
    const value = registerOrPc(s, place);
    if (d !== PC) return alu.add(d, register(d), { value }, false);
    return unlessPc(
      [s],
      jumpWithinThumb((m) => m.add(m.constant(place.pc), value(m))),
    );
  }),
  encoding('CMP (any registers)', '0100 0101 nsss snnn', ({ n, s }) =>
    unlessPc([n, s], alu.subtract(NOWHERE, register(n), plain(s), true)),
  ),
  encoding('MOV (any registers)', '0100 0110 dsss sddd', ({ d, s }, place) => {
    const value = registerOrPc(s, place);
    if (d !== PC) return alu.move(d, { value }, false);
    return { ...jumpWithinThumb(value), branch: s === LR ? 'return' : 'jump' };
  }),
  encoding('ADR, ADD (SP and 8 bits)', '1010 sddd iiii iiii', ({ s, d, i }, place) =>
    alu.add(d, baseRegister(s ? SP : PC, place), constant(4 * i), false),
  ),
  encoding('ADD, SUB (SP)', '1011 0000 oiii iiii', ({ o, i }) =>
    addOrSubtract(o)(SP, register(SP), constant(4 * i), false),
  ),

  ...needing('baseline', [
    encoding('MOVW', '1111 0i10 0100 hhhh 0iii dddd iiii iiii', ({ h, i, d }) =>
      unlessPc([d], alu.move(d, constant((h << 12) | i), false)),
    ),
    encoding('MOVT', '1111 0i10 1100 hhhh 0iii dddd iiii iiii', ({ h, i, d }) =>
      unlessPc(
        [d],
        alu.or(d, (m) => field(m, m.get(d), 0, 16), constant((h << 28) | (i << 16)), false),
      ),
    ),
  ]),

  ...needing('main', [
    encoding('AND to RSB (immediate)', '1111 0i0o ooof nnnn 0iii dddd iiii iiii', ({ o, f, n, d, i }) =>
      wide(o, d, n, modifiedImmediate(i), f === 1),
    ),
    encoding('AND to RSB (shifted)', '1110 101o ooof nnnn 0iii dddd iitt ssss', ({ o, f, n, d, i, t, s }) =>
      unlessPc([s], wide(o, d, n, shiftedByImmediate(s, t, i), f === 1)),
    ),
    encoding('ADDW, ADR', '1111 0i10 0000 nnnn 0iii dddd iiii iiii', ({ n, d, i }, place) =>
      unlessPc([d], alu.add(d, baseRegister(n, place), constant(i), false)),
    ),
    encoding('SUBW, ADR', '1111 0i10 1010 nnnn 0iii dddd iiii iiii', ({ n, d, i }, place) =>
      unlessPc([d], alu.subtract(d, baseRegister(n, place), constant(i), false)),
    ),
    encoding('LSL to ROR (register)', '1111 1010 0ttf nnnn 1111 dddd 0000 ssss', ({ t, f, n, d, s }) =>
      unlessPc([d, n, s], alu.move(d, shiftedByRegister(n, t, s), f === 1)),
    ),
  ]),
];
