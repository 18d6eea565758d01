import { ELF_LIMITS } from '../limits';
import { Malformed, type Reader, stringAt } from '../reader';
import { AT } from './constants';
import { indexedString, type Unit } from './entry';
import type { SourceLine } from './line-table';

export interface Macro {
  /** Undefined for a macro that takes none. */
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
  /** Undefined for one from the compiler or its command line. */
  readonly source: SourceLine | undefined;
}

const MACRO = {
  end: 0,
  define: 1,
  undef: 2,
  start_file: 3,
  end_file: 4,
  define_strp: 5,
  undef_strp: 6,
  import: 7,
  define_strx: 11,
  undef_strx: 12,
  vendor_ext: 0xff,
} as const;
const HAS_LINE_OFFSET = 2;

/** Plays a unit's `#define` and `#undef` lines into `macros`. `.debug_macro` extends the older `.debug_macinfo`. */
export function readMacros(unit: Unit, macros: Map<string, Macro>): void {
  const { sections, root } = unit;
  const header = unit.lines?.header;
  const openFiles: (string | undefined)[] = [];
  const importing: number[] = [];

  const define = (line: number, text: string): void => {
    const [head = '', name = '', list] = /^([^\s(]*)(?:\(([^)]*)\))?/.exec(text) ?? [];
    const file = openFiles.at(-1);
    const parameters = list
      ?.split(',')
      .map((each) => each.trim())
      .filter(Boolean);
    macros.set(name, {
      parameters,
      body: text.slice(head.length).trim(),
      source: file && line ? { file, line } : undefined,
    });
  };
  const undefine = (_line: number, name: string): void => void macros.delete(name.trim());

  const play = (reader: Reader): void => {
    const pooled = (): string => stringAt(sections.bytes('str'), reader.u32());
    for (let opcode; (opcode = reader.u8()) !== MACRO.end;) {
      sections.countRecord();
      if (opcode === MACRO.define) define(reader.uleb(), reader.string());
      else if (opcode === MACRO.define_strp) define(reader.uleb(), pooled());
      else if (opcode === MACRO.define_strx) define(reader.uleb(), indexedString(unit, reader.uleb()));
      else if (opcode === MACRO.undef) undefine(reader.uleb(), reader.string());
      else if (opcode === MACRO.undef_strp) undefine(reader.uleb(), pooled());
      else if (opcode === MACRO.undef_strx) undefine(reader.uleb(), indexedString(unit, reader.uleb()));
      else if (opcode === MACRO.start_file) {
        const [, file] = [reader.uleb(), reader.uleb()];
        openFiles.push(header?.fileName(file));
      } else if (opcode === MACRO.end_file) openFiles.pop();
      else if (opcode === MACRO.import) playTable(reader.u32());
      else if (opcode === MACRO.vendor_ext) {
        reader.uleb();
        reader.skipString();
      } else throw new Malformed(`it has the unknown operation ${opcode}`);
    }
  };

  const playTable = (offset: number): void => {
    // Some linkers point an import of a table that they merged at the first table of all.
    if (importing.length > 0 && (offset === 0 || importing.includes(offset))) return;
    if (importing.push(offset) > ELF_LIMITS.nesting) throw new Malformed('its imports nest too deeply');
    const reader = sections.reader('macro', offset + 2);
    if (reader.u8() & HAS_LINE_OFFSET) reader.skip(4);
    play(reader);
    importing.pop();
  };

  const table = root.number(AT.macros) ?? root.number(AT.GNU_macros);
  const olderTable = root.number(AT.macro_info);
  if (table !== undefined) sections.attempt('macro', () => playTable(table));
  else if (olderTable !== undefined)
    sections.attempt('macinfo', () => play(sections.reader('macinfo', olderTable)));
}
