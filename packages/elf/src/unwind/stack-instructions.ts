import { Reader } from '../reader';
import { LR, PC, SP } from './frame';

/** The little that unwinding needs to know of a Thumb instruction. */
export type StackEffect =
  | { readonly kind: 'push' | 'pop'; readonly registers: readonly number[] }
  | { readonly kind: 'adjust'; readonly bytes: number }
  | { readonly kind: 'move'; readonly to: number; readonly from: number }
  | { readonly kind: 'branch'; readonly target: number; readonly conditional: boolean }
  | { readonly kind: 'jump'; readonly register: number }
  | { readonly kind: 'if-then'; readonly count: number }
  /** It works on R0 to R7 alone. */
  | { readonly kind: 'harmless' }
  | { readonly kind: 'other' };

export type StackInstruction = StackEffect & { readonly sizeBytes: number };

export type CodeReader = (address: number, length: number) => Uint8Array | undefined;

export function stackInstructionAt(code: CodeReader, address: number): StackInstruction | undefined {
  const first = halfwordAt(code, address);
  if (first === undefined) return undefined;
  if (first < 0xe800) return { ...narrow(first, address + 4), sizeBytes: 2 };
  const second = halfwordAt(code, address + 2);
  return second === undefined ? undefined : { ...wide(first, second, address + 4), sizeBytes: 4 };
}

function halfwordAt(code: CodeReader, address: number): number | undefined {
  const bytes = code(address, 2);
  return bytes && new Reader(bytes).u16();
}

function narrow(op: number, pc: number): StackEffect {
  if ((op & 0xfe00) === 0xb400)
    return { kind: 'push', registers: listOf((op & 0xff) | (bits(op, 8, 1) << LR)) };
  if ((op & 0xfe00) === 0xbc00)
    return { kind: 'pop', registers: listOf((op & 0xff) | (bits(op, 8, 1) << PC)) };
  if ((op & 0xff00) === 0xb000) return { kind: 'adjust', bytes: (op & 0x7f) * (op & 0x80 ? -4 : 4) };
  if ((op & 0xff00) === 0x4600)
    return { kind: 'move', to: (op & 7) | (bits(op, 7, 1) << 3), from: bits(op, 3, 4) };
  if ((op & 0xff87) === 0x4700) return { kind: 'jump', register: bits(op, 3, 4) };
  if ((op & 0xff00) === 0xbf00 && op & 0xf) return { kind: 'if-then', count: Math.clz32(op & -op) - 27 };
  if ((op & 0xf500) === 0xb100)
    return { kind: 'branch', target: pc + bits(op, 9, 1) * 64 + bits(op, 3, 5) * 2, conditional: true };
  if (op >= 0xd000 && op < 0xde00)
    return { kind: 'branch', target: pc + signed(op, 8) * 2, conditional: true };
  if (op >= 0xe000) return { kind: 'branch', target: pc + signed(op, 11) * 2, conditional: false };
  return { kind: op < 0x4400 || op === 0xbf00 ? 'harmless' : 'other' };
}

function wide(op: number, low: number, pc: number): StackEffect {
  if (op === 0xe92d) return { kind: 'push', registers: listOf(low) };
  if (op === 0xe8bd) return { kind: 'pop', registers: listOf(low) };
  if ((op === 0xf84d || op === 0xf85d) && (low & 0x900) === 0x900) {
    // A store or load of one register that moves SP.
    if ((low & 0xfff) === 0xd04) return { kind: 'push', registers: [low >> 12] };
    if ((low & 0xfff) === 0xb04) return { kind: 'pop', registers: [low >> 12] };
    return { kind: 'adjust', bytes: (low & 0xff) * (low & 0x200 ? 1 : -1) };
  }
  if (op === 0xe96d) return { kind: 'adjust', bytes: -4 * (low & 0xff) };
  if (op === 0xe8fd) return { kind: 'adjust', bytes: 4 * (low & 0xff) };
  if ((low & 0x0e00) === 0x0a00 && (op & 0xffbf) === 0xed2d)
    return { kind: 'adjust', bytes: -4 * (low & 0xff) };
  if ((low & 0x0e00) === 0x0a00 && (op & 0xffbf) === 0xecbd)
    return { kind: 'adjust', bytes: 4 * (low & 0xff) };
  if ((op & 0xf800) !== 0xf000) return { kind: 'other' };
  return low & 0x8000 ? wideBranch(op, low, pc) : wideArithmetic(op, low);
}

function wideArithmetic(op: number, low: number): StackEffect {
  if ((op & 0xf) !== SP || bits(low, 8, 4) !== SP) return { kind: 'other' };
  const plain = (bits(op, 10, 1) << 11) | (bits(low, 12, 3) << 8) | (low & 0xff);
  const expanded = plain < 0x100 ? plain : (0x80 | (plain & 0x7f)) << (32 - (plain >> 7));
  const bytes = { 0x08: expanded, 0x0d: -expanded, 0x10: plain, 0x15: -plain }[bits(op, 5, 5)];
  return bytes === undefined ? { kind: 'other' } : { kind: 'adjust', bytes };
}

function wideBranch(op: number, low: number, pc: number): StackEffect {
  const [sign, j1, j2] = [bits(op, 10, 1), bits(low, 13, 1), bits(low, 11, 1)];
  if ((low & 0x5000) === 0x1000) {
    const high = (sign << 12) | ((j1 ^ sign ^ 1) << 11) | ((j2 ^ sign ^ 1) << 10) | (op & 0x3ff);
    return { kind: 'branch', target: pc + signed((high << 11) | (low & 0x7ff), 24) * 2, conditional: false };
  }
  if (low & 0x5000 || bits(op, 7, 3) === 7) return { kind: 'other' };
  const high = (sign << 8) | (j2 << 7) | (j1 << 6) | (op & 0x3f);
  return { kind: 'branch', target: pc + signed((high << 11) | (low & 0x7ff), 20) * 2, conditional: true };
}

function bits(value: number, lowest: number, count: number): number {
  return (value >> lowest) & ((1 << count) - 1);
}

function signed(value: number, count: number): number {
  return (value << (32 - count)) >> (32 - count);
}

function listOf(mask: number): number[] {
  return [...Array(16).keys()].filter((register) => mask & (1 << register));
}
