import { ELF_LIMITS } from './limits';
import { Reader } from './reader';

/** The file is whole, but not one that can run. The message follows the file's name. */
export class Unusable extends Error {
  override readonly name = 'Unusable';
}

export interface HeaderTable {
  readonly offset: number;
  readonly entryBytes: number;
  readonly count: number;
}

export interface ElfHeader {
  readonly entry: number;
  readonly programHeaders: HeaderTable;
  readonly sectionHeaders: HeaderTable;
  readonly sectionNamesIndex: number;
}

const HEADER_BYTES = 52;
const EM_ARM = 40;
const [ET_REL, ET_EXEC, ET_DYN] = [1, 2, 3];
const MACHINES: Readonly<Record<number, string>> = {
  3: 'x86',
  8: 'MIPS',
  20: 'PowerPC',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  105: 'MSP430',
  173: 'Renesas RX',
  183: '64-bit Arm',
  243: 'RISC-V',
};

export function isElf(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x7fELF');
}

export function readHeader(bytes: Uint8Array): ElfHeader {
  if (bytes.length > ELF_LIMITS.fileBytes)
    throw new Unusable(`is larger than the limit of ${ELF_LIMITS.fileBytes >> 20} MiB.`);
  if (!isElf(bytes)) throw new Unusable(whatItIsInstead(bytes));
  const reader = new Reader(slice(bytes, 0, HEADER_BYTES), 16);
  const [type, machine] = [reader.u16(), reader.u16()];
  checkProcessor(bytes, machine);
  if (type === ET_REL)
    throw new Unusable('is an object file that is not linked. Give what the linker wrote.');
  if (type !== ET_EXEC && type !== ET_DYN) throw new Unusable('is an ELF file, but not a program.');

  const [, entry, programsAt, sectionsAt] = [reader.u32(), reader.u32(), reader.u32(), reader.u32()];
  reader.offset = 42;
  return {
    entry,
    programHeaders: { offset: programsAt, entryBytes: reader.u16(), count: reader.u16() },
    sectionHeaders: { offset: sectionsAt, entryBytes: reader.u16(), count: reader.u16() },
    sectionNamesIndex: reader.u16(),
  };
}

/** A part of the file that its headers promise. */
export function slice(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  if (length > 0 && offset + length > bytes.length)
    throw new Unusable(
      `is cut short: it has ${bytes.length} bytes, and needs at least ${offset + length}. Copy or build it again.`,
    );
  return bytes.subarray(offset, offset + length);
}

export function entriesOf(bytes: Uint8Array, { offset, entryBytes, count }: HeaderTable): Reader[] {
  const table = new Reader(slice(bytes, offset, entryBytes * count));
  return Array.from({ length: count }, () => table.part(entryBytes));
}

function checkProcessor(bytes: Uint8Array, machineIfLittleEndian: number): void {
  const bigEndian = bytes[5] === 2;
  const machine = bigEndian ? (bytes[18] ?? 0) * 256 + (bytes[19] ?? 0) : machineIfLittleEndian;
  if (machine !== EM_ARM || bytes[4] !== 1)
    throw new Unusable(
      `is for ${MACHINES[machine] ?? `another processor (ELF machine ${machine})`}, and only Arm Cortex-M is modelled.`,
    );
  if (bigEndian) throw new Unusable('is for big-endian Arm, and only little-endian Cortex-M is modelled.');
}

function whatItIsInstead(bytes: Uint8Array): string {
  const advice = 'Give what the linker wrote: a .elf, .axf or .out file.';
  if (bytes.length === 0) return `is empty. ${advice}`;
  if (startsWith(bytes, '!<arch>')) return `is a library that is not linked. ${advice}`;
  if (startsWith(bytes, 'version https://git-lfs'))
    return 'is a Git LFS pointer. Fetch the file itself with git lfs pull.';
  if (startsWith(bytes, ':')) return `looks like an Intel HEX file, which has no symbols. ${advice}`;
  return `is not an ELF file. ${advice}`;
}

function startsWith(bytes: Uint8Array, text: string): boolean {
  return [...text].every((character, index) => bytes[index] === character.charCodeAt(0));
}
