import { groupBy } from '../group';
import { AT, TAG } from './constants';
import type { Entry, Unit } from './entry';

const AGGREGATE_TAGS: readonly number[] = [TAG.structure_type, TAG.class_type, TAG.union_type];
const TYPE_TAGS: readonly number[] = [...AGGREGATE_TAGS, TAG.typedef, TAG.enumeration_type, TAG.base_type];

/** Finds entries by name. This is the one thing that has to read every unit. */
export class Names {
  #types?: Map<string | undefined, Entry[]>;
  #functions?: Map<string | undefined, Entry[]>;
  #enumerators?: Map<string | undefined, Entry[]>;

  constructor(private readonly units: readonly Unit[]) {}

  all(wanted: (entry: Entry) => boolean): Entry[] {
    return this.units.flatMap(({ entries }) => entries.filter(wanted));
  }

  /** Typedefs, and the tags of types that are defined. */
  types(name: string | undefined): readonly Entry[] {
    this.#types ??= this.#index(
      (entry) => entry.tag === TAG.typedef || (TYPE_TAGS.includes(entry.tag) && entry.has(AT.byte_size)),
    );
    return this.#types.get(name) ?? [];
  }

  definitionOf(declaration: Entry): Entry | undefined {
    return this.types(declaration.qualifiedName).find(({ tag }) => AGGREGATE_TAGS.includes(tag));
  }

  /** Those with code, which the linker may have discarded. */
  functions(name: string): readonly Entry[] {
    return this.allFunctions.get(name) ?? [];
  }

  get allFunctions(): ReadonlyMap<string | undefined, readonly Entry[]> {
    return (this.#functions ??= this.#index(
      (entry) => entry.tag === TAG.subprogram && (entry.has(AT.low_pc) || entry.has(AT.ranges)),
    ));
  }

  enumerator(name: string): Entry | undefined {
    return (this.#enumerators ??= this.#index(({ tag }) => tag === TAG.enumerator)).get(name)?.[0];
  }

  #index(wanted: (entry: Entry) => boolean): Map<string | undefined, Entry[]> {
    const index = groupBy(this.all(wanted), (entry) => entry.qualifiedName);
    index.delete(undefined);
    return index;
  }
}
