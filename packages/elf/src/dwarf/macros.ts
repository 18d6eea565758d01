import { remember } from '../group';
import { ELF_LIMITS } from '../limits';
import { Malformed, Reader } from '../reader';
import { AT } from './constants';
import { indexedStringOffset, type Unit } from './entry';
import { type Macro, StoredMacro, takeName } from './macro';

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
const DEFINES: readonly number[] = [MACRO.define, MACRO.define_strp, MACRO.define_strx];
const UNDEFINES: readonly number[] = [MACRO.undef, MACRO.undef_strp, MACRO.undef_strx];
const HAS_LINE_OFFSET = 2;

/**
 * A header's macros are stored once for the whole program. Keil gives the header a unit of its own. GCC has each
 * unit import them, but some builds of its linker keep only the first import, so they must be sought in the others.
 */
export class Macros {
  readonly #shared = new Map<'headers' | 'all', Map<string, Macro>>();

  constructor(private readonly units: readonly Unit[]) {}

  /** Those in force at the end of the units of one source file. */
  of(own: readonly Unit[]): Map<string, Macro> {
    const macros = new Map<string, Macro>();
    const lostImports = own.map((unit) => readMacros(unit, macros).lostImports).includes(true);
    return new Map([...this.#sharedBy(lostImports ? 'all' : 'headers'), ...macros]);
  }

  #sharedBy(which: 'headers' | 'all'): Map<string, Macro> {
    return remember(this.#shared, which, () => {
      const [macros, imported] = [new Map<string, Macro>(), new Set<number>()];
      for (const unit of this.units)
        if (which === 'all' || /\.h(pp)?$/i.test(unit.root.string(AT.name) ?? ''))
          readMacros(unit, macros, imported);
      return macros;
    });
  }
}

/** Plays a unit's `#define` and `#undef` lines into `macros`. `.debug_macro` extends the older `.debug_macinfo`. */
function readMacros(
  unit: Unit,
  macros: Map<string, Macro>,
  imported = new Set<number>(),
): { lostImports: boolean } {
  let lostImports = false;
  const { sections, root } = unit;
  const header = unit.lines?.header;
  const openFiles: (string | undefined)[] = [];

  const play = (reader: Reader, depth: number): void => {
    for (let opcode; (opcode = reader.u8()) !== MACRO.end;) {
      sections.countRecord();
      if (DEFINES.includes(opcode) || UNDEFINES.includes(opcode)) {
        const line = reader.uleb();
        const text = textOf(unit, opcode, reader);
        const name = takeName(text);
        if (DEFINES.includes(opcode)) macros.set(name, new StoredMacro(text, openFiles.at(-1), line));
        else macros.delete(name);
      } else if (opcode === MACRO.start_file) {
        const [, file] = [reader.uleb(), reader.uleb()];
        openFiles.push(header?.fileName(file));
      } else if (opcode === MACRO.end_file) openFiles.pop();
      else if (opcode === MACRO.import) importTable(reader.u32(), depth + 1);
      else if (opcode === MACRO.vendor_ext) {
        reader.uleb();
        reader.skipString();
      } else throw new Malformed(`it has the unknown operation ${opcode}`);
    }
  };

  const playTable = (offset: number, depth: number): void => {
    if (depth > ELF_LIMITS.nesting) throw new Malformed('its imports nest too deeply');
    const reader = sections.reader('macro', offset + 2);
    if (reader.u8() & HAS_LINE_OFFSET) reader.skip(4);
    play(reader, depth);
  };

  const importTable = (offset: number, depth: number): void => {
    if (offset === 0 || offset === 0xffff_ffff) lostImports = true;
    else if (!imported.has(offset)) {
      imported.add(offset);
      playTable(offset, depth);
    }
  };

  const table = root.number(AT.macros) ?? root.number(AT.GNU_macros);
  const olderTable = root.number(AT.macro_info);
  if (table !== undefined) sections.attempt('macro', () => playTable(table, 0));
  else if (olderTable !== undefined)
    sections.attempt('macinfo', () => play(sections.reader('macinfo', olderTable), 0));
  return { lostImports };
}

function textOf(unit: Unit, opcode: number, reader: Reader): Reader {
  if (opcode >= MACRO.define_strx)
    return unit.sections.reader('str', indexedStringOffset(unit, reader.uleb()));
  if (opcode >= MACRO.define_strp) return unit.sections.reader('str', reader.u32());
  const text = new Reader(reader.bytes, reader.offset);
  reader.skipString();
  return text;
}
