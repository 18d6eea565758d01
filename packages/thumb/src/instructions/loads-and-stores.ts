import type { Width } from '@rtos/memory';
import { PC, SP } from '../layout';
import type { Instruction, Source } from '../operations';
import { REFILL_CYCLES } from './branches';
import { type Encoding, encoding, needing, type Place, unlessPc } from './encoding';
import { baseRegister, field, immediate, register } from './operands';
import { NO_OPERATION } from './system';

interface Transfer {
  readonly isLoad: boolean;
  readonly width: Width;
  readonly isSigned?: boolean;
  readonly isUnprivileged?: boolean;
}

/** A base register and an offset. */
interface Addressing {
  readonly n: number;
  readonly offset: Source;
  readonly isPostIndexed?: boolean;
  readonly writesBack?: boolean;
}

const CYCLES = 2;

function transfer(kind: Transfer, t: number, addressing: Addressing, place: Place): Instruction {
  const { isLoad, width, isSigned, isUnprivileged } = kind;
  const { n, offset, isPostIndexed, writesBack } = addressing;
  const base = baseRegister(n, place);
  const effect: Instruction['effect'] = (m) => {
    const before = base(m);
    const after = m.add(before, offset(m));
    const address = isPostIndexed ? before : after;
    if (writesBack && n === SP) m.guardStack(after);
    if (isLoad) {
      const value = m.load(address, width, isUnprivileged);
      if (t === PC) m.branch(value);
      else m.set(t, isSigned ? field(m, value, 0, 8 * width, true) : value);
    } else m.store(address, m.get(t), width, isUnprivileged);
    if (writesBack) m.set(n, after);
  };
  if (t !== PC) return { effect, cycles: CYCLES };
  const branch = n === SP ? 'return' : 'jump';
  return { effect, cycles: CYCLES + REFILL_CYCLES, branch, canReturnFromException: true };
}

function atOffset(l: number, width: Width, t: number, n: number, index: number, place: Place): Instruction {
  return transfer({ isLoad: l === 1, width }, t, { n, offset: immediate(index * width) }, place);
}

const REGISTER_OFFSET_TRANSFERS: readonly Transfer[] = [
  { isLoad: false, width: 4 },
  { isLoad: false, width: 2 },
  { isLoad: false, width: 1 },
  { isLoad: true, width: 1, isSigned: true },
  { isLoad: true, width: 4 },
  { isLoad: true, width: 2 },
  { isLoad: true, width: 1 },
  { isLoad: true, width: 2, isSigned: true },
];

/** The fields that all 32-bit forms share: sign extension, width, load or store, and the register. */
type WideFields = Readonly<Record<'x' | 'w' | 'l' | 't', number>>;

function wide(
  fields: WideFields,
  addressing: Addressing,
  place: Place,
  isUnprivileged = false,
): Instruction | undefined {
  const { x, w, l, t } = fields;
  const width = ([1, 2, 4] as const)[w];
  if (width === undefined || (x && (!l || width === 4))) return undefined;
  if (!l && (t === PC || addressing.n === PC)) return undefined;
  if (addressing.writesBack && addressing.n === t) return undefined;
  if (t === PC && isUnprivileged) return undefined;
  // A narrow load of the PC is a hint to preload.
  if (t === PC && width < 4) return addressing.writesBack ? undefined : NO_OPERATION;
  return transfer({ isLoad: l === 1, width, isSigned: x === 1, isUnprivileged }, t, addressing, place);
}

export const LOADS_AND_STORES: readonly Encoding[] = [
  encoding('LDR (literal)', '0100 1ttt iiii iiii', ({ t, i }, place) => atOffset(1, 4, t, PC, i, place)),
  encoding('LDR, STR (5 bits)', '0110 liii iinn nttt', ({ l, i, n, t }, place) =>
    atOffset(l, 4, t, n, i, place),
  ),
  encoding('LDRB, STRB (5 bits)', '0111 liii iinn nttt', ({ l, i, n, t }, place) =>
    atOffset(l, 1, t, n, i, place),
  ),
  encoding('LDRH, STRH (5 bits)', '1000 liii iinn nttt', ({ l, i, n, t }, place) =>
    atOffset(l, 2, t, n, i, place),
  ),
  encoding('LDR, STR (SP)', '1001 lttt iiii iiii', ({ l, t, i }, place) => atOffset(l, 4, t, SP, i, place)),
  encoding('STR to LDRSH (register)', '0101 ooos ssnn nttt', ({ o, s, n, t }, place) => {
    const kind = REGISTER_OFFSET_TRANSFERS[o];
    return kind && transfer(kind, t, { n, offset: register(s) }, place);
  }),

  ...needing('main', [
    encoding('LDR.W (literal)', '1111 100x uwwl 1111 tttt iiii iiii iiii', (fields, place) =>
      wide(fields, { n: PC, offset: immediate(fields.u ? fields.i : -fields.i) }, place),
    ),
    encoding('LDR, STR (12 bits)', '1111 100x 1wwl nnnn tttt iiii iiii iiii', (fields, place) =>
      wide(fields, { n: fields.n, offset: immediate(fields.i) }, place),
    ),
    encoding('LDR, STR (indexed), LDRT, STRT', '1111 100x 0wwl nnnn tttt 1pub iiii iiii', (fields, place) => {
      const { n, p, u, b, i } = fields;
      if (n === PC || (!p && !b)) return undefined;
      const addressing = { n, offset: immediate(u ? i : -i), isPostIndexed: !p, writesBack: b === 1 };
      return wide(fields, addressing, place, u === 1 && !b);
    }),
    encoding('LDR, STR (shifted)', '1111 100x 0wwl nnnn tttt 0000 00ii ssss', (fields, place) => {
      const { n, i, s } = fields;
      return unlessPc(
        [n, s],
        wide(fields, { n, offset: (m) => m.shiftLeft(m.get(s), m.constant(i)) }, place),
      );
    }),
  ]),
];
