import { Reader } from '../reader';

/** Gives undefined where there is no memory. */
export type WordReader = (address: number) => number | undefined;

/** What an expression may ask about. One that asks for something missing has no location. */
export interface ExpressionContext {
  readonly registers?: ArrayLike<number>;
  readonly readWord?: WordReader | undefined;
  readonly frameBase?: number | undefined;
  readonly cfa?: number | undefined;
  /** What is on the stack at the start. */
  readonly initial?: number;
  indexedAddress?(index: number): number;
}

export interface Location {
  readonly address?: number;
  readonly register?: number;
}

const OP = {
  addr: 0x03,
  deref: 0x06,
  const1u: 0x08,
  const1s: 0x09,
  const2u: 0x0a,
  const2s: 0x0b,
  const4u: 0x0c,
  const4s: 0x0d,
  constu: 0x10,
  consts: 0x11,
  and: 0x1a,
  minus: 0x1c,
  plus: 0x22,
  plus_uconst: 0x23,
  lit0: 0x30,
  reg0: 0x50,
  breg0: 0x70,
  regx: 0x90,
  fbreg: 0x91,
  bregx: 0x92,
  nop: 0x96,
  call_frame_cfa: 0x9c,
  addrx: 0xa1,
} as const;

/** Undefined for a value that is in no one place: computed, in pieces, or optimised away. */
export function locate(expression: Uint8Array, context: ExpressionContext): Location | undefined {
  const reader = new Reader(expression);
  const stack = context.initial === undefined ? [] : [context.initial];
  while (!reader.atEnd) {
    const opcode = reader.u8();
    if (opcode === OP.nop) continue;
    if (opcode === OP.regx || (opcode >= OP.reg0 && opcode < OP.breg0)) {
      const register = opcode === OP.regx ? reader.uleb() : opcode - OP.reg0;
      return reader.atEnd ? { register } : undefined;
    }
    const value = evaluate(opcode, reader, () => stack.pop() ?? NaN, context);
    if (Number.isNaN(value)) return undefined;
    stack.push(value >>> 0);
  }
  const address = stack.pop();
  return address === undefined ? undefined : { address };
}

/** What one operation pushes, or NaN if that cannot be known. */
function evaluate(opcode: number, reader: Reader, pop: () => number, context: ExpressionContext): number {
  const register = (number: number): number => context.registers?.[number] ?? NaN;
  if (opcode >= OP.lit0 && opcode < OP.reg0) return opcode - OP.lit0;
  if (opcode >= OP.breg0 && opcode < OP.regx) return register(opcode - OP.breg0) + reader.sleb();
  switch (opcode) {
    case OP.addr:
    case OP.const4u:
    case OP.const4s:
      return reader.u32();
    case OP.addrx:
      return context.indexedAddress?.(reader.uleb()) ?? NaN;
    case OP.const1u:
      return reader.u8();
    case OP.const1s:
      return reader.i8();
    case OP.const2u:
      return reader.u16();
    case OP.const2s:
      return (reader.u16() << 16) >> 16;
    case OP.constu:
      return reader.uleb();
    case OP.consts:
      return reader.sleb();
    case OP.bregx:
      return register(reader.uleb()) + reader.sleb();
    case OP.fbreg:
      return (context.frameBase ?? NaN) + reader.sleb();
    case OP.call_frame_cfa:
      return context.cfa ?? NaN;
    case OP.deref:
      return context.readWord?.(pop() >>> 0) ?? NaN;
    case OP.and:
      return pop() & pop();
    case OP.minus:
      return -pop() + pop();
    case OP.plus:
      return pop() + pop();
    case OP.plus_uconst:
      return pop() + reader.uleb();
    default:
      return NaN;
  }
}
