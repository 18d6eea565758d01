import { Malformed, type Reader } from '../reader';
import { FORM } from './constants';
import type { DebugSections } from './debug-sections';
import { type FormValue, readForm } from './forms';

export interface AttributeShape {
  readonly name: number;
  readonly form: number;
  readonly implicitValue: number;
}

/** The shape that many entries share. */
export interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly AttributeShape[];
}

export interface Attribute {
  readonly form: number;
  readonly value: FormValue;
}

const MOST_ATTRIBUTES = 64;

/** One table of `.debug_abbrev`, read only as far as the codes that are asked for. */
export class Abbreviations {
  readonly #byCode = new Map<number, Abbreviation>();
  readonly #reader: Reader;

  constructor(
    private readonly sections: DebugSections,
    offset: number,
  ) {
    this.#reader = sections.reader('abbrev', offset);
  }

  get(code: number): Abbreviation {
    for (;;) {
      const known = this.#byCode.get(code);
      if (known) return known;
      if (!this.#reader.bytes[this.#reader.offset])
        throw new Malformed('an entry has an unknown abbreviation');
      this.#byCode.set(this.#reader.uleb(), this.#readNext());
    }
  }

  #readNext(): Abbreviation {
    const reader = this.#reader;
    const [tag, hasChildren] = [reader.uleb(), reader.u8() !== 0];
    const attributes: AttributeShape[] = [];
    while (attributes.length < MOST_ATTRIBUTES) {
      this.sections.countRecord();
      const name = reader.uleb();
      const form = reader.uleb();
      if (name === 0 && form === 0) return { tag, hasChildren, attributes };
      attributes.push({ name, form, implicitValue: form === FORM.implicit_const ? reader.sleb() : 0 });
    }
    throw new Malformed('an abbreviation has no end');
  }
}

export function readAttribute(reader: Reader, shape: AttributeShape): Attribute {
  const form = shape.form === FORM.indirect ? reader.uleb() : shape.form;
  return { form, value: form === FORM.implicit_const ? shape.implicitValue : readForm(reader, form) };
}
