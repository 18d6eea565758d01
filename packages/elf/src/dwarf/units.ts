import { remember } from '../group';
import { ELF_LIMITS } from '../limits';
import { lastAtOrBelow } from '../ranges';
import { Malformed, type Reader } from '../reader';
import { type Abbreviation, Abbreviations, readAttribute } from './abbreviations';
import { AT } from './constants';
import { type DebugSections, nextPart } from './debug-sections';
import { Entry, type Unit } from './entry';
import { LineTable } from './line-table';

const UT = { compile: 1, partial: 3, skeleton: 4 } as const;

/** What the units of one file have in common. */
interface Shared {
  readonly sections: DebugSections;
  readonly abbreviations: Map<number, Abbreviations>;
  readonly lineTables: Map<number, LineTable | undefined>;
  unitHolding(offset: number): LazyUnit | undefined;
}

/** Reads the first entry of each unit. The others wait until something in that unit is asked for. */
export function readUnits(sections: DebugSections): Unit[] {
  const units: LazyUnit[] = [];
  const starts: number[] = [];
  const unitHolding = (offset: number): LazyUnit | undefined => units[lastAtOrBelow(starts, offset)];
  const shared: Shared = { sections, abbreviations: new Map(), lineTables: new Map(), unitHolding };
  sections.attempt('info', () => {
    for (const info = sections.reader('info'); !info.atEnd;) {
      sections.countRecord();
      const [offset, part] = [info.offset, nextPart(info)];
      const unit = part.atEnd ? undefined : sections.attempt('info', () => openUnit(shared, offset, part));
      if (!unit) continue;
      units.push(unit);
      starts.push(offset);
    }
  });
  return units;
}

function openUnit(shared: Shared, offset: number, part: Reader): LazyUnit | undefined {
  const version = part.u16();
  if (version < 2 || version > 5) throw new Malformed(`it has a unit of DWARF version ${version}`);
  const [kind] = version === 5 ? [part.u8(), part.u8()] : [UT.compile];
  const tableOffset = part.u32();
  if (version < 5) part.skip(1);
  if (kind === UT.skeleton) part.skip(8);
  else if (kind !== UT.compile && kind !== UT.partial) return undefined;
  const table = remember(
    shared.abbreviations,
    tableOffset,
    () => new Abbreviations(shared.sections, tableOffset),
  );
  return new LazyUnit(shared, offset, version, table, part);
}

class LazyUnit implements Unit {
  readonly sections: DebugSections;
  readonly root: Entry;
  #entries?: Entry[];
  readonly #offsets: number[] = [];

  constructor(
    private readonly shared: Shared,
    readonly offset: number,
    readonly version: number,
    private readonly abbreviations: Abbreviations,
    private readonly reader: Reader,
  ) {
    this.sections = shared.sections;
    const rootOffset = reader.offset;
    this.root = new Entry(this, rootOffset, undefined, this.#passOver(reader.uleb()));
  }

  get entries(): readonly Entry[] {
    if (this.#entries) return this.#entries;
    const entries: Entry[] = (this.#entries = []);
    this.sections.attempt('info', () => this.#readTree(entries));
    return entries;
  }

  get lines(): LineTable | undefined {
    const { sections, root } = this;
    const offset = root.number(AT.stmt_list);
    if (offset === undefined) return undefined;
    return remember(this.shared.lineTables, offset, () =>
      sections.attempt('line', () => new LineTable(sections, offset, root.string(AT.comp_dir) ?? '')),
    );
  }

  entryAt(offset: number): Entry | undefined {
    const unit = this.shared.unitHolding(offset);
    const entry = unit && unit.entries[lastAtOrBelow(unit.#offsets, offset)];
    return entry?.offset === offset ? entry : undefined;
  }

  #readTree(entries: Entry[]): void {
    const { reader } = this;
    const open = [this.root];
    for (let parent; (parent = open.at(-1)) && !reader.atEnd;) {
      const offset = reader.offset;
      const code = reader.uleb();
      if (code === 0) {
        open.pop();
        continue;
      }
      const abbreviation = this.#passOver(code);
      const entry = new Entry(this, offset, parent, abbreviation);
      parent.children.push(entry);
      entries.push(entry);
      this.#offsets.push(offset);
      if (abbreviation.hasChildren && open.push(entry) > ELF_LIMITS.nesting)
        throw new Malformed('its entries nest too deeply');
    }
  }

  #passOver(code: number): Abbreviation {
    this.sections.countRecord();
    const abbreviation = this.abbreviations.get(code);
    for (const shape of abbreviation.attributes) readAttribute(this.reader, shape);
    return abbreviation;
  }
}
