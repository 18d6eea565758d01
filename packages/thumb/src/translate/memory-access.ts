import type { Width } from '@rtos/memory';
import { acrossBytes, CODE, type MappedBank, offsetIn, WATCHED_READ, WATCHED_WRITE } from '../banks';
import { constant, type Value } from './assembler';
import type { Context } from './context';

const LOADS = { 1: 'i32.load8_u', 2: 'i32.load16_u', 4: 'i32.load' } as const;
const STORES = { 1: 'i32.store8', 2: 'i32.store16', 4: 'i32.store' } as const;

/** `count` consecutive items. */
export interface Span {
  readonly address: Value;
  readonly width: Width;
  readonly count: number;
  readonly mustBeAligned: boolean;
}

/** A place in the store. */
interface Location {
  readonly base: Value;
  readonly offset: number;
}

/** The distance from a bank's first word, and whether the span then lies outside the bank or is misaligned. */
function measure(
  { code }: Context,
  { address, width, count, mustBeAligned }: Span,
  bank: MappedBank,
): Location & { isWrong: Value } {
  const lead = -bank.address & 3;
  const base = code.op('i32.sub', address, constant(bank.address + lead));
  // Rotating moves any misalignment to the top, so one comparison finds both.
  const shift = mustBeAligned ? width >> 1 : 0;
  const last = (bank.size - lead - width * count) >> shift;
  const isWrong =
    last < 0
      ? constant(1)
      : code.op('i32.gt_u', shift ? code.op('i32.rotr', base, constant(shift)) : base, constant(last));
  return { base, offset: bank.offset + lead, isWrong };
}

/** Looks only in the banks that the instruction has been seen to use. */
function locateVariable(context: Context, span: Span): Location {
  const { code, banks, site } = context;
  const candidates = banks.all
    .filter(({ bit }) => site.banks & bit)
    .map((bank) => measure(context, span, bank));
  const [first] = candidates;
  if (first !== undefined && candidates.length === 1) {
    context.giveUp(first.isWrong);
    return first;
  }
  const base = candidates.reduce(
    (otherwise, each) =>
      code.select(each.isWrong, otherwise, code.op('i32.add', each.base, constant(each.offset))),
    constant(0),
  );
  context.giveUp(code.op('i32.eqz', base));
  return { base, offset: 0 };
}

function bankOfConstant({ banks }: Context, { address, width, count }: Span): MappedBank | undefined {
  return address.constant === undefined || address.constant & (width - 1)
    ? undefined
    : banks.at(address.constant, width * count);
}

function locate(context: Context, span: Span, isWrite: boolean): Location {
  const { code, banks } = context;
  const bank = bankOfConstant(context, span);
  const location =
    bank === undefined || (isWrite && bank.isFlash)
      ? locateVariable(context, span)
      : { base: constant(0), offset: offsetIn(bank, span.address.constant ?? 0) };
  const bits = banks.shadowBitsInUse & (isWrite ? WATCHED_WRITE | CODE : WATCHED_READ);
  if (bits === 0) return location;
  const shadows = offsetsOf(span, location.offset + banks.shadowDistance).map((at) =>
    code.load(LOADS[span.width], at, location.base),
  );
  context.giveUp(
    code.op(
      'i32.and',
      shadows.reduce((a, b) => code.op('i32.or', a, b)),
      constant(acrossBytes(bits, span.width)),
    ),
  );
  return location;
}

function offsetsOf({ width, count }: Span, first: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index * width);
}

export function load(context: Context, span: Span): Value[] {
  const { code, banks } = context;
  const bank = bankOfConstant(context, span);
  if (bank?.isFlash) {
    const offsets = offsetsOf(span, offsetIn(bank, span.address.constant ?? 0));
    if (!offsets.some((at) => banks.isMarked(at, span.width, WATCHED_READ)))
      return offsets.map((at) => constant(banks.read(at, span.width)));
  }
  const { base, offset } = locate(context, span, false);
  return offsetsOf(span, offset).map((at) => code.load(LOADS[span.width], at, base));
}

export function store(context: Context, span: Span, values: readonly Value[]): void {
  const { base, offset } = locate(context, span, true);
  values.forEach((value, index) =>
    context.code.store(STORES[span.width], offset + index * span.width, value, base),
  );
}
