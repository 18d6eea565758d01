import { Malformed, type Reader } from '../reader';
import { FORM } from './constants';
import type { DebugSections } from './debug-sections';
import { readForm } from './forms';
import { joinPath } from './paths';

export interface LineHeader {
  readonly instructionBytes: number;
  readonly startsAsStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  /** Of each standard opcode, from 1. */
  readonly operandCounts: Uint8Array;
  /** The full path of a file, by the number that rows and entries know it by. */
  fileName(index: number): string | undefined;
}

interface PathEntry {
  readonly path: string;
  readonly directory: number;
}

const LNCT = { path: 1, directory_index: 2 } as const;

/** Leaves `table` at the start of its program. */
export function readLineHeader(table: Reader, sections: DebugSections, unitDirectory: string): LineHeader {
  const version = table.u16();
  if (version < 2 || version > 5) throw new Malformed(`it has a table of version ${version}`);
  if (version === 5) table.skip(2);
  const header = table.part(table.u32());
  const instructionBytes = header.u8();
  if (version >= 4) header.skip(1);
  const [startsAsStatement, lineBase, lineRange] = [header.u8() !== 0, header.i8(), header.u8()];
  if (lineRange === 0) throw new Malformed('a table has a line range of 0');
  const opcodeBase = header.u8();
  const operandCounts = header.take(opcodeBase - 1);

  const directories = version === 5 ? readDescribed(header, sections) : readListed(header, sections, false);
  const files = version === 5 ? readDescribed(header, sections) : readListed(header, sections, true);
  const names: string[] = [];
  const fileName = (index: number): string | undefined => {
    const file = files[index];
    if (!file?.path) return undefined;
    // In DWARF 5 the first directory is the unit's own, which must not be joined to itself.
    const directory = file.directory === 0 && unitDirectory ? '' : directories[file.directory]?.path;
    return (names[index] ??= joinPath(unitDirectory, directory ?? '', file.path));
  };
  return { instructionBytes, startsAsStatement, lineBase, lineRange, opcodeBase, operandCounts, fileName };
}

/** Before DWARF 5, lists count from 1 and end at an empty name. */
function readListed(header: Reader, sections: DebugSections, areFiles: boolean): PathEntry[] {
  const entries = [{ path: '', directory: 0 }];
  for (let path; (path = header.string()) !== '';) {
    sections.countRecord();
    const [directory] = areFiles ? [header.uleb(), header.uleb(), header.uleb()] : [0];
    entries.push({ path, directory });
  }
  return entries;
}

function readDescribed(header: Reader, sections: DebugSections): PathEntry[] {
  const fields = Array.from({ length: header.u8() }, () => ({ content: header.uleb(), form: header.uleb() }));
  const entries: PathEntry[] = [];
  for (let left = header.uleb(); left > 0; left--) {
    const entry = { path: '', directory: 0 };
    for (const { content, form } of fields) {
      sections.countRecord();
      const value = readForm(header, form);
      if (typeof value !== 'number') continue;
      if (content === LNCT.directory_index) entry.directory = value;
      if (content !== LNCT.path) continue;
      entry.path = sections.stringAt(
        form === FORM.string ? 'line' : form === FORM.strp ? 'str' : 'line_str',
        value,
      );
    }
    sections.countRecord();
    entries.push(entry);
  }
  return entries;
}
