// Range lists and location lists have one layout, but for the expression after each range of the latter.
import type { AddressRange } from '../ranges';
import { Malformed, type Reader } from '../reader';
import { AT, FORM } from './constants';
import { type Entry, indexedAddress, type Unit } from './entry';

interface ListItem extends AddressRange {
  readonly expression: Uint8Array | undefined;
}

const LISTS = {
  ranges: {
    section: 'rnglists',
    baseAttribute: AT.rnglists_base,
    kinds: [
      'end',
      'base_addressx',
      'startx_endx',
      'startx_length',
      'offset_pair',
      'base_address',
      'start_end',
      'start_length',
    ],
  },
  loc: {
    section: 'loclists',
    baseAttribute: AT.loclists_base,
    kinds: [
      'end',
      'base_addressx',
      'startx_endx',
      'startx_length',
      'offset_pair',
      'default',
      'base_address',
      'start_end',
      'start_length',
    ],
  },
} as const;

type ListName = keyof typeof LISTS;

/** Where an entry's code is, with what the linker discarded left out. */
export function rangesOf(entry: Entry): AddressRange[] {
  const ranges = entry.has(AT.ranges) ? listOf(entry, AT.ranges, 'ranges') : [singleRangeOf(entry)];
  return ranges.filter((range) => entry.unit.sections.isLinked(range));
}

function singleRangeOf(entry: Entry): AddressRange {
  const low = entry.address(AT.low_pc) ?? 0;
  // Assemblers leave the Thumb bit in.
  return { start: low - (low & 1), end: entry.address(AT.high_pc) ?? low + (entry.number(AT.high_pc) ?? 0) };
}

/** The expression that an attribute gives for when the program is at `pc`. */
export function expressionAt(entry: Entry, name: number, pc: number): Uint8Array | undefined {
  const value = entry.attribute(name)?.value;
  if (typeof value !== 'number') return value;
  return listOf(entry, name, 'loc').find(({ start, end }) => start <= pc && pc < end)?.expression;
}

function listOf(entry: Entry, name: number, list: ListName): ListItem[] {
  const { form, value } = entry.attribute(name) ?? {};
  if (typeof value !== 'number') return [];
  const { unit } = entry;
  const { sections, root } = unit;
  if (unit.version < 5)
    return sections.attempt(list, () => [...readPairs(unit, sections.reader(list, value), list)]) ?? [];

  const { section, baseAttribute } = LISTS[list];
  const read = (): ListItem[] => {
    const table = root.number(baseAttribute) ?? 0;
    const indexed = form === FORM.rnglistx || form === FORM.loclistx;
    const offset = indexed ? table + sections.reader(section, table + value * 4).u32() : value;
    return [...readKinds(unit, sections.reader(section, offset), list)];
  };
  return sections.attempt(section, read) ?? [];
}

/** Lists are read again each time, so only the items of an unusually long one count against the limit. */
const USUAL_ITEMS = 512;

function* readPairs(unit: Unit, reader: Reader, list: ListName): Generator<ListItem> {
  const unitBase = unit.root.address(AT.low_pc) ?? 0;
  // Keil's compiler 5 writes whole addresses, where the standard has offsets from the unit.
  let base = /\bArmCC\b|\bRVCT/i.test(unit.root.string(AT.producer) ?? '') ? 0 : unitBase;
  for (let count = 0; ; count++) {
    if (count > USUAL_ITEMS) unit.sections.countRecord();
    const [start, end] = [reader.u32(), reader.u32()];
    if (start === 0 && end === 0) return;
    if (start === 0xffff_ffff) base = end;
    else
      yield {
        start: base + start,
        end: base + end,
        expression: list === 'loc' ? reader.take(reader.u16()) : undefined,
      };
  }
}

function* readKinds(unit: Unit, reader: Reader, list: ListName): Generator<ListItem> {
  let base = unit.root.address(AT.low_pc) ?? 0;
  const indexed = (): number => indexedAddress(unit, reader.uleb());
  const item = (start: number, end: number): ListItem => ({
    start,
    end,
    expression: list === 'loc' ? reader.take(reader.uleb()) : undefined,
  });
  const withLength = (start: number): ListItem => item(start, start + reader.uleb());
  for (let count = 0; ; count++) {
    if (count > USUAL_ITEMS) unit.sections.countRecord();
    const kind = LISTS[list].kinds[reader.u8()];
    if (kind === 'end') return;
    if (kind === 'base_addressx') base = indexed();
    else if (kind === 'base_address') base = reader.u32();
    else if (kind === 'startx_endx') yield item(indexed(), indexed());
    else if (kind === 'startx_length') yield withLength(indexed());
    else if (kind === 'offset_pair') yield item(base + reader.uleb(), base + reader.uleb());
    else if (kind === 'start_end') yield item(reader.u32(), reader.u32());
    else if (kind === 'start_length') yield withLength(reader.u32());
    else if (kind === 'default') yield item(0, 2 ** 32);
    else throw new Malformed('a list has an item of an unknown kind');
  }
}
