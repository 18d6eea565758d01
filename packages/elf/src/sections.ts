import { type ElfHeader, entriesOf, slice } from './header';
import { stringAt } from './reader';

export interface Section {
  readonly name: string;
  readonly address: number;
  readonly sizeBytes: number;
  /** Whether it takes room on the chip. */
  readonly allocated: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  /** Empty for a zero-filled section. */
  readonly bytes: Uint8Array;
  /** @internal */
  readonly type: number;
  /** @internal The index of a section that this one needs. */
  readonly link: number;
  /** @internal */
  readonly compressed: boolean;
}

export const SHT = { NULL: 0, SYMTAB: 2, NOBITS: 8, ARM_ATTRIBUTES: 0x70000003 } as const;
const MOST_NAME_BYTES = 256;
const SHF = { WRITE: 1, ALLOC: 2, EXECINSTR: 4, COMPRESSED: 0x800 } as const;

export function readSections(file: Uint8Array, header: ElfHeader): Section[] {
  const rows = entriesOf(file, header.sectionHeaders).map((entry) => {
    const [nameOffset, type, flags, address] = [entry.u32(), entry.u32(), entry.u32(), entry.u32()];
    const [offset, sizeBytes, link] = [entry.u32(), entry.u32(), entry.u32()];
    const bytes = slice(file, offset, type === SHT.NOBITS || type === SHT.NULL ? 0 : sizeBytes);
    return { nameOffset, flags, type, address, sizeBytes, link, bytes };
  });
  const names = rows[header.sectionNamesIndex]?.bytes;
  return rows.map(({ nameOffset, flags, ...row }) => ({
    name: names?.length ? stringAt(names, nameOffset, MOST_NAME_BYTES) : '',
    ...row,
    allocated: (flags & SHF.ALLOC) !== 0,
    writable: (flags & SHF.WRITE) !== 0,
    executable: (flags & SHF.EXECINSTR) !== 0,
    compressed: (flags & SHF.COMPRESSED) !== 0,
  }));
}

const MOST_COMMENT_BYTES = 8 << 20;

export function commentsOf(sections: readonly Section[]): string[] {
  const bytes = sections.find(({ name }) => name === '.comment')?.bytes.subarray(0, MOST_COMMENT_BYTES);
  return new TextDecoder()
    .decode(bytes)
    .split(/[\0\n]/)
    .filter(Boolean);
}
