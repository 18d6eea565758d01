import type { Address } from '@rtos/core';
import type { DataType, Frame } from '@rtos/elf';
import { formatAddress } from '@rtos/memory';
import type { Machine } from '../machine/machine';

/** A call keeps these, so they are all that a caller's frame still knows. */
const isCalleeSaved = (register: number): boolean => register >= 4 && register <= 11;
/** Small numbers are far more often counts than addresses of the vector table. */
const LEAST_ADDRESS = 0x100;

export interface Local {
  readonly name: string;
  readonly function: string;
  readonly type: string;
  readonly address?: Address;
  readonly value?: string;
}

export function localsOf(machine: Machine, frame: Frame): Local[] {
  return machine.elf.debug.localsAt(frame).map(({ name, function: owner, type, address, register }) => {
    const isKnown = register !== undefined && (!frame.isCaller || isCalleeSaved(register));
    const word =
      address !== undefined ? machine.memory.peek(address) : isKnown ? frame.registers[register] : undefined;
    const isScalar = type.sizeBytes <= 4 && !type.members && !type.element;
    const place = address === undefined ? undefined : `at ${formatAddress(address)}`;
    return {
      name,
      function: owner,
      type: type.name,
      address,
      value: word !== undefined && isScalar ? textOf(machine, word, type) : place,
    };
  });
}

/** Such as `table[3].count`, or `parse+0x1c` for code. */
export function nameOfAddress({ elf }: Machine, value: number): string | undefined {
  if (value < LEAST_ADDRESS) return undefined;
  const code = value % 2 === 1 ? elf.symbols.functionAt(value - 1) : undefined;
  if (!code) return elf.debug.placeAt(value)?.name;
  const offset = value - 1 - code.address;
  return offset === 0 ? code.name : `${code.name}+0x${offset.toString(16)}`;
}

function textOf(machine: Machine, word: number, { kind, sizeBytes, signed, enumerators }: DataType): string {
  if (kind === 'pointer') {
    const target = nameOfAddress(machine, word);
    return word === 0 ? 'NULL' : `${formatAddress(word)}${target ? ` (${target})` : ''}`;
  }
  if (kind === 'float') return `${Number(new Float32Array(Uint32Array.of(word).buffer)[0]?.toPrecision(7))}`;
  const unused = 32 - 8 * sizeBytes;
  const value = signed ? (word << unused) >> unused : (word << unused) >>> unused;
  if (kind === 'boolean') return `${value !== 0}`;
  return [...(enumerators ?? [])].find(([, each]) => each === value)?.[0] ?? `${value}`;
}
