import { Unusable } from './header';
import { ELF_LIMITS } from './limits';
import { lastAtOrBelow } from './ranges';
import { Reader, stringAt } from './reader';
import { type Section, SHT } from './sections';

export interface ElfSymbol {
  readonly name: string;
  /** A function's address is without the Thumb bit. */
  readonly address: number;
  /** A function or variable whose size the file leaves out is taken to reach the next one. */
  readonly sizeBytes: number;
  /** A label only names an address, as those of a linker script do. */
  readonly kind: 'function' | 'variable' | 'label';
  readonly binding: 'global' | 'weak' | 'local';
  /** The source file of a local symbol, which tells apart those of one name. */
  readonly file: string | undefined;
}

/** Where instructions give way to data, or data to instructions. */
export interface MappingSymbol {
  readonly address: number;
  readonly isData: boolean;
}

const SYMBOL_BYTES = 16;
const STT = { NOTYPE: 0, OBJECT: 1, FUNC: 2, FILE: 4 } as const;
/** TI's compiler and IAR's mark branch targets as functions. */
const COMPILERS_LABEL = /^(\$C\$|\?\?)/;
const BINDINGS = ['local', 'global', 'weak'] as const;

export function readSymbols(sections: readonly Section[]): {
  symbols: ElfSymbol[];
  mapping: MappingSymbol[];
} {
  const table = sections.find(({ type }) => type === SHT.SYMTAB);
  const names = table && sections[table.link]?.bytes;
  if (!table || !names) return { symbols: [], mapping: [] };
  if (table.bytes.length > ELF_LIMITS.symbols * SYMBOL_BYTES)
    throw new Unusable(`has more than the limit of ${ELF_LIMITS.symbols} symbols.`);

  const placed: Placed[] = [];
  const mapping: MappingSymbol[] = [];
  let sourceFile: string | undefined;
  let nameBytes = 0;
  for (const reader = new Reader(table.bytes); !reader.atEnd;) {
    const [name, value, sizeBytes] = [stringAt(names, reader.u32()), reader.u32(), reader.u32()];
    const [info, , sectionIndex] = [reader.u8(), reader.u8(), reader.u16()];
    if ((nameBytes += name.length) > ELF_LIMITS.nameBytes)
      throw new Unusable(`has more than the limit of ${ELF_LIMITS.nameBytes >> 20} MiB of symbols' names.`);
    const type = info & 0xf;
    if (type === STT.FILE) sourceFile = name;
    if (type > STT.FUNC || name === '' || sectionIndex === 0) continue;
    const section = sections[sectionIndex];
    if (/^\$[adt](\.|$)/.test(name)) {
      if (section?.allocated) mapping.push({ address: value, isData: name[1] === 'd' });
      continue;
    }
    const binding = BINDINGS[info >> 4] ?? 'global';
    // Some assemblers give a `static` no type. A linker script's labels are global.
    const isStatic =
      type === STT.NOTYPE && binding === 'local' && section?.type === SHT.NOBITS && /^[a-z]/i.test(name);
    const kind = COMPILERS_LABEL.test(name)
      ? 'label'
      : kindOf(isStatic ? STT.OBJECT : type, sizeBytes, section);
    const address = type === STT.FUNC ? value - (value & 1) : value;
    const file = binding === 'local' ? sourceFile : undefined;
    placed.push({ symbol: { name, address, sizeBytes, kind, binding, file }, section });
  }
  return { symbols: withSizes(placed), mapping: mapping.sort((a, b) => a.address - b.address) };
}

interface Placed {
  readonly symbol: ElfSymbol;
  readonly section: Section | undefined;
}

function kindOf(type: number, sizeBytes: number, section: Section | undefined): ElfSymbol['kind'] {
  if (type === STT.FUNC) return 'function';
  return type === STT.OBJECT && (sizeBytes > 0 || section?.allocated) ? 'variable' : 'label';
}

/** Assembly seldom gives sizes, and IAR's never does. */
function withSizes(placed: readonly Placed[]): ElfSymbol[] {
  const things = placed.map(({ symbol }) => symbol).filter(({ kind }) => kind !== 'label');
  const starts = Uint32Array.from(things, ({ address }) => address).sort();
  const stated = new Map(
    things.filter((each) => each.sizeBytes).map((each) => [each.address, each.sizeBytes]),
  );
  return placed.map(({ symbol, section }) => {
    if (symbol.sizeBytes > 0 || symbol.kind === 'label' || !section) return symbol;
    const next = starts[lastAtOrBelow(starts, symbol.address) + 1] ?? Infinity;
    const room = Math.min(next, section.address + section.sizeBytes) - symbol.address;
    return { ...symbol, sizeBytes: stated.get(symbol.address) ?? Math.max(0, room) };
  });
}
