import { type Address, didYouMean, InputError } from '@rtos/core';
import type { DataType, ElfFile, Member } from '@rtos/elf';
import type { ChipMemory } from './chip-memory';

/** A pointer is its address, a 64-bit integer a `bigint`, and an array of `char` its text up to the first NUL. */
export type CValue = number | bigint | boolean | string | CValue[] | { [member: string]: CValue };

const WORD: DataType = { kind: 'integer', name: 'uint32_t', sizeBytes: 4, volatile: false, signed: false };

/** Throws an `InputError` if the file has no such thing. `name` may pick a part, as in `table[3].count`. */
export function placeNamed(elf: ElfFile, name: string): { address: Address; type: DataType } {
  const place = elf.debug.placeNamed(name);
  if (place?.type) return { address: place.address, type: place.type };
  const symbol = elf.symbols.named(name);
  if (symbol?.kind === 'variable' && [1, 2, 4].includes(symbol.sizeBytes))
    return { address: symbol.address, type: { ...WORD, sizeBytes: symbol.sizeBytes } };
  const names = elf.symbols.all.filter(({ kind }) => kind === 'variable').map((each) => each.name);
  const hint = symbol
    ? ' Build it with -g.'
    : didYouMean(name, names) || ' The compiler may have optimised it away.';
  throw new InputError(`The firmware has no variable "${name}" of a known type.${hint}`);
}

export function valueAt(memory: ChipMemory, address: Address, type: DataType): CValue {
  const { kind, element, sizeBytes, length = 0, members = [] } = type;
  if (kind === 'array' && element?.name === 'char') return memory.textAt(address, length);
  if (kind === 'array' && element)
    return Array.from({ length }, (_, index) =>
      valueAt(memory, address + index * element.sizeBytes, element),
    );
  if (kind === 'struct' || kind === 'union')
    return Object.fromEntries(members.map((member) => [member.name, memberAt(memory, address, member)]));
  const bytes = memory.bytes(address, sizeBytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, sizeBytes);
  if (kind === 'float') return sizeBytes === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  const value = integerOf(bytes, 0, 8 * sizeBytes, type);
  return kind === 'boolean' ? value !== 0n : sizeBytes > 4 ? value : Number(value);
}

function memberAt(
  memory: ChipMemory,
  base: Address,
  { offsetBytes, type, bitOffset = 0, bitSize }: Member,
): CValue {
  if (bitSize === undefined) return valueAt(memory, base + offsetBytes, type);
  const bytes = memory.bytes(base + offsetBytes, Math.ceil((bitOffset + bitSize) / 8));
  return Number(integerOf(bytes, bitOffset, bitSize, type));
}

function integerOf(bytes: Uint8Array, bitOffset: number, bitSize: number, { signed }: DataType): bigint {
  const bits = bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n) >> BigInt(bitOffset);
  return signed ? BigInt.asIntN(bitSize, bits) : BigInt.asUintN(bitSize, bits);
}
