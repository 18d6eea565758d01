import { ELF_LIMITS } from '../limits';
import { AT, TAG } from './constants';
import type { DataType, Member } from './data-type';
import type { Entry } from './entry';
import { locate } from './expression';

const VOID: DataType = Object.freeze({ kind: 'void', name: 'void', sizeBytes: 0, volatile: false });
const ATE = { boolean: 2, float: 4, signed: 5, signed_char: 6 } as const;
const POINTER_BYTES = 4;

/** Turns entries into types. Members are read on first use, since a struct may point at itself. */
export class Types {
  readonly #known = new Map<Entry, DataType>();
  #depth = 0;

  /** A unit may only declare a struct that another defines. */
  constructor(private readonly definitionOf: (declaration: Entry) => Entry | undefined) {}

  of(entry: Entry | undefined): DataType {
    if (!entry) return VOID;
    const known = this.#known.get(entry);
    if (known || this.#depth > ELF_LIMITS.nesting) return known ?? VOID;
    this.#depth++;
    const type = this.#describe(entry);
    this.#depth--;
    this.#known.set(entry, type);
    return type;
  }

  #describe(entry: Entry): DataType {
    const plain = { name: entry.name ?? '', sizeBytes: entry.number(AT.byte_size) ?? 0, volatile: false };
    switch (entry.tag) {
      case TAG.base_type:
        return { ...plain, ...scalarOf(entry.number(AT.encoding)) };
      case TAG.typedef:
        return changed(this.of(entry.type), { name: plain.name });
      case TAG.volatile_type:
        return changed(this.of(entry.type), { volatile: true });
      case TAG.const_type:
      case TAG.restrict_type:
      case TAG.atomic_type:
      case TAG.packed_type:
        return this.of(entry.type);
      case TAG.pointer_type:
      case TAG.reference_type:
      case TAG.rvalue_reference_type:
      case TAG.ptr_to_member_type: {
        const target = this.of(entry.type);
        const name = `${target.name}${target.name.endsWith('*') ? '' : ' '}*`;
        return { ...plain, kind: 'pointer', name, sizeBytes: plain.sizeBytes || POINTER_BYTES, target };
      }
      case TAG.array_type:
        return this.#array(entry);
      case TAG.enumeration_type:
        return { ...plain, name: `enum ${plain.name}`.trim(), ...enumOf(entry) };
      case TAG.structure_type:
      case TAG.class_type:
      case TAG.union_type:
        return this.#aggregate(
          (entry.number(AT.declaration) || !entry.has(AT.byte_size) ? this.definitionOf(entry) : entry) ??
            entry,
        );
      case TAG.subroutine_type:
        return { ...VOID, kind: 'function', name: 'function' };
      default:
        return VOID;
    }
  }

  #array(entry: Entry): DataType {
    const item = this.of(entry.type);
    const lengths = entry.children.filter(({ tag }) => tag === TAG.subrange_type).map(lengthOf);
    let dimensions = '';
    return lengths.slice(0, ELF_LIMITS.nesting).reduceRight((element: DataType, length): DataType => {
      dimensions = `[${length ?? ''}]${dimensions}`;
      const sizeBytes = element.sizeBytes * (length ?? 0);
      return {
        kind: 'array',
        name: item.name + dimensions,
        sizeBytes,
        volatile: item.volatile,
        element,
        length,
      };
    }, item);
  }

  #aggregate(entry: Entry): DataType {
    const kind = entry.tag === TAG.union_type ? 'union' : 'struct';
    let members: Member[] | undefined;
    const readMembers = (): Member[] => entry.children.filter(takesRoom).map((child) => this.#member(child));
    return {
      kind,
      name: `${kind} ${entry.name ?? ''}`.trim(),
      sizeBytes: entry.number(AT.byte_size) ?? 0,
      volatile: false,
      get members(): readonly Member[] {
        return (members ??= readMembers());
      },
    };
  }

  #member(entry: Entry): Member {
    const type = this.of(entry.type);
    const member = { name: entry.name ?? '', offsetBytes: offsetOf(entry), type };
    const bitSize = entry.number(AT.bit_size);
    if (bitSize === undefined) return member;
    // Before DWARF 4, bits count from the top of the word that holds the field.
    const wordBits = 8 * (entry.number(AT.byte_size) ?? type.sizeBytes);
    const firstBit =
      entry.number(AT.data_bit_offset) ??
      8 * member.offsetBytes + wordBits - (entry.number(AT.bit_offset) ?? 0) - bitSize;
    return { ...member, offsetBytes: firstBit >> 3, bitOffset: firstBit & 7, bitSize };
  }
}

/** A spread would read the members at once. */
function changed(type: DataType, changes: Partial<DataType>): DataType {
  const properties = {
    ...Object.getOwnPropertyDescriptors(type),
    ...Object.getOwnPropertyDescriptors(changes),
  };
  return Object.defineProperties({}, properties) as DataType;
}

function scalarOf(encoding: number | undefined): Pick<DataType, 'kind' | 'signed'> {
  if (encoding === ATE.float) return { kind: 'float' };
  if (encoding === ATE.boolean) return { kind: 'boolean' };
  return { kind: 'integer', signed: encoding === ATE.signed || encoding === ATE.signed_char };
}

function enumOf(entry: Entry): Pick<DataType, 'kind' | 'signed' | 'enumerators'> {
  const enumerators = new Map(
    entry.children
      .filter(({ tag }) => tag === TAG.enumerator)
      .map((child) => [child.name ?? '', child.number(AT.const_value) ?? 0]),
  );
  return { kind: 'enum', signed: [...enumerators.values()].some((value) => value < 0), enumerators };
}

function lengthOf(subrange: Entry): number | undefined {
  const upperBound = subrange.number(AT.upper_bound);
  // An array of no elements has the bound -1.
  return subrange.number(AT.count) ?? (upperBound === undefined ? undefined : (upperBound + 1) >>> 0);
}

function takesRoom(entry: Entry): boolean {
  return entry.tag === TAG.inheritance || (entry.tag === TAG.member && !entry.number(AT.declaration));
}

function offsetOf(member: Entry): number {
  const value = member.attribute(AT.data_member_location)?.value ?? 0;
  if (typeof value === 'number') return value;
  return member.unit.sections.attempt('info', () => locate(value, { initial: 0 })?.address) ?? 0;
}
