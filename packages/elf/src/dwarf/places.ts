import { ELF_LIMITS } from '../limits';
import type { DataType, Member } from './data-type';

/** A variable, or a part of one. */
export interface Place {
  /** Such as `table[3].count`, or `table+28` where no type says more. */
  readonly name: string;
  /** The name of the whole variable. */
  readonly variable: string;
  readonly address: number;
  readonly type?: DataType | undefined;
}

/** Something in memory, of which a place can be a part. */
export interface Whole {
  readonly name: string;
  readonly address: number;
  readonly type?: DataType | undefined;
}

/** The smallest part of `whole` that holds all of the `sizeBytes` at `address`. */
export function placeWithin(whole: Whole, address: number, sizeBytes = 1): Place {
  let place: Place = { name: whole.name, variable: whole.name, address: whole.address, type: whole.type };
  for (let depth = 0; depth < ELF_LIMITS.nesting; depth++) {
    const part = partHolding(place, address - place.address, sizeBytes);
    if (!part) break;
    place = part;
  }
  if (address === place.address) return place;
  return { name: `${place.name}+${address - place.address}`, variable: whole.name, address };
}

function partHolding(place: Place, offset: number, sizeBytes: number): Place | undefined {
  const { element, members = [] } = place.type ?? {};
  if (element?.sizeBytes) {
    const fits = (offset % element.sizeBytes) + sizeBytes <= element.sizeBytes;
    return fits ? elementOf(place, element, Math.floor(offset / element.sizeBytes)) : undefined;
  }
  // Bit fields share their bytes, so an access names none of them.
  const holding = members.filter(
    ({ offsetBytes, type, bitSize }) =>
      bitSize === undefined && offsetBytes <= offset && offset + sizeBytes <= offsetBytes + type.sizeBytes,
  );
  const member = holding.find(({ type }) => (type.element ?? type).sizeBytes === sizeBytes) ?? holding[0];
  return member && memberOf(place, member);
}

/** Follows a path such as `[3].count`. A bit field has no address, and so no place. */
export function placeAlong(whole: Whole, path: string): Place | undefined {
  let place: Place | undefined = {
    name: whole.name,
    variable: whole.name,
    address: whole.address,
    type: whole.type,
  };
  for (const [, index, name] of path.matchAll(/\[(\d+|0x[\da-f]+)\]|\.(\w+)|./gis)) {
    const { element, length = Infinity }: Partial<DataType> = place.type ?? {};
    if (name !== undefined) place = memberNamed(place, name, ANONYMOUS_DEPTH);
    else place = element && Number(index) < length ? elementOf(place, element, Number(index)) : undefined;
    if (!place) return undefined;
  }
  return place;
}

const ANONYMOUS_DEPTH = 4;

function memberNamed(place: Place, name: string, depthLeft: number): Place | undefined {
  for (const member of place.type?.members ?? []) {
    if (member.name === name) return member.bitSize === undefined ? memberOf(place, member) : undefined;
    const inner =
      member.name === '' && depthLeft > 0 && memberNamed(memberOf(place, member), name, depthLeft - 1);
    if (inner) return inner;
  }
  return undefined;
}

function elementOf(array: Place, type: DataType, index: number): Place {
  return { ...array, name: `${array.name}[${index}]`, address: array.address + index * type.sizeBytes, type };
}

function memberOf(struct: Place, { name, offsetBytes, type }: Member): Place {
  return {
    ...struct,
    name: name ? `${struct.name}.${name}` : struct.name,
    address: struct.address + offsetBytes,
    type,
  };
}
