import { Reader } from '../reader';
import { type Abbreviation, type Attribute, readAttribute } from './abbreviations';
import { AT, FORM, TAG } from './constants';
import type { DebugSections } from './debug-sections';
import { isAddressIndex, isLocalReference, isStringIndex } from './forms';
import type { LineTable, SourceLine } from './line-table';

/** The entries that one compilation gave. */
export interface Unit {
  readonly sections: DebugSections;
  readonly offset: number;
  readonly version: number;
  readonly root: Entry;
  /** All of them, in the file's order. Asking for them is what fills in `children`. */
  readonly entries: readonly Entry[];
  readonly lines: LineTable | undefined;
  /** By its offset in `.debug_info`, whichever unit it is in. */
  entryAt(offset: number): Entry | undefined;
}

const SCOPE_TAGS: readonly number[] = [TAG.namespace, TAG.class_type, TAG.structure_type, TAG.union_type];
/** An inlined copy points at the abstract function, and that at its declaration. */
const MOST_ORIGINS = 4;

/** A debugging information entry. It keeps only its place, and reads an attribute when that is asked for. */
export class Entry {
  readonly tag: number;
  readonly children: Entry[] = [];

  constructor(
    readonly unit: Unit,
    readonly offset: number,
    readonly parent: Entry | undefined,
    private readonly abbreviation: Abbreviation,
  ) {
    this.tag = abbreviation.tag;
  }

  has(name: number): boolean {
    return this.abbreviation.attributes.some((shape) => shape.name === name);
  }

  attribute(name: number): Attribute | undefined {
    if (!this.has(name)) return undefined;
    // These bytes were passed over when the entry was found, so reading them cannot fail.
    const reader = new Reader(this.unit.sections.bytes('info'), this.offset);
    reader.uleb();
    for (const shape of this.abbreviation.attributes) {
      const attribute = readAttribute(reader, shape);
      if (shape.name === name) return attribute;
    }
    return undefined;
  }

  /** A constant, a flag or an offset into another section. */
  number(name: number): number | undefined {
    const attribute = this.attribute(name);
    return typeof attribute?.value === 'number' && !isLocalReference(attribute.form)
      ? attribute.value
      : undefined;
  }

  address(name: number): number | undefined {
    const { form = 0, value } = this.attribute(name) ?? {};
    if (typeof value !== 'number') return undefined;
    if (!isAddressIndex(form)) return form === FORM.addr ? value : undefined;
    return this.unit.sections.attempt('addr', () => indexedAddress(this.unit, value));
  }

  string(name: number): string | undefined {
    const { form = 0, value } = this.attribute(name) ?? {};
    if (typeof value !== 'number') return undefined;
    const { sections } = this.unit;
    return sections.attempt('str', () => {
      if (isStringIndex(form)) return sections.stringAt('str', indexedStringOffset(this.unit, value));
      return sections.stringAt(
        form === FORM.string ? 'info' : form === FORM.strp ? 'str' : 'line_str',
        value,
      );
    });
  }

  reference(name: number): Entry | undefined {
    const { form = 0, value } = this.attribute(name) ?? {};
    if (typeof value !== 'number') return undefined;
    if (isLocalReference(form)) return this.unit.entryAt(this.unit.offset + value);
    return form === FORM.ref_addr ? this.unit.entryAt(value) : undefined;
  }

  /** This entry if it has the attribute, or else the one that it is a copy or the definition of. */
  holderOf(name: number, originsLeft = MOST_ORIGINS): Entry | undefined {
    if (this.has(name)) return this;
    return originsLeft > 0 ? this.origin?.holderOf(name, originsLeft - 1) : undefined;
  }

  get origin(): Entry | undefined {
    return this.reference(AT.abstract_origin) ?? this.reference(AT.specification);
  }

  get name(): string | undefined {
    return this.holderOf(AT.name)?.string(AT.name);
  }

  /** With the namespaces and classes of C++ before it. */
  get qualifiedName(): string | undefined {
    const holder = this.holderOf(AT.name);
    let name = holder?.string(AT.name);
    for (let scope = holder?.parent; name && scope && SCOPE_TAGS.includes(scope.tag); scope = scope.parent)
      if (scope.has(AT.name)) name = `${scope.name}::${name}`;
    return name;
  }

  get type(): Entry | undefined {
    return this.holderOf(AT.type)?.reference(AT.type);
  }

  get declaredAt(): SourceLine | undefined {
    return this.#sourceLine(AT.decl_file, AT.decl_line);
  }

  /** Of an inlined call. */
  get calledAt(): SourceLine | undefined {
    return this.#sourceLine(AT.call_file, AT.call_line);
  }

  #sourceLine(fileAttribute: number, lineAttribute: number): SourceLine | undefined {
    const holder = this.holderOf(fileAttribute);
    const file = holder?.unit.lines?.header.fileName(holder.number(fileAttribute) ?? -1);
    const line = this.holderOf(lineAttribute)?.number(lineAttribute);
    return file && line ? { file, line } : undefined;
  }
}

export function indexedAddress({ sections, root }: Unit, index: number): number {
  return sections.reader('addr', (root.number(AT.addr_base) ?? 0) + index * 4).u32();
}

export function indexedStringOffset({ sections, root }: Unit, index: number): number {
  return sections.reader('str_offsets', (root.number(AT.str_offsets_base) ?? 0) + index * 4).u32();
}
