import { remember } from '../group';
import { type AddressRange, covers, RangeIndex } from '../ranges';
import { AT, TAG } from './constants';
import type { Entry, Unit } from './entry';
import { rangesOf } from './lists';

type IndexOf<T> = RangeIndex<AddressRange & { readonly owner: T }>;

/** Finds the unit, the function and the blocks that an instruction is in. */
export class Scopes {
  #units?: IndexOf<Unit>;
  #unitsWithoutRanges?: IndexOf<Unit>;
  readonly #functions = new Map<Unit, IndexOf<Entry>>();
  readonly #ranges = new Map<Entry, AddressRange[]>();

  constructor(private readonly units: readonly Unit[]) {}

  unitAt(address: number): Unit | undefined {
    const stated = (this.#units ??= indexOf(this.units, ({ root }) => rangesOf(root))).at(address);
    if (stated) return stated.owner;
    // DWARF 2 has no way to say that a unit's code is in several pieces.
    this.#unitsWithoutRanges ??= indexOf(
      this.units.filter(({ root }) => !root.has(AT.ranges) && !root.has(AT.high_pc)),
      (unit) => unit.lines?.ranges ?? [],
    );
    return this.#unitsWithoutRanges.at(address)?.owner;
  }

  functionAt(address: number): Entry | undefined {
    const unit = this.unitAt(address);
    if (!unit) return undefined;
    const functions = (): Entry[] => unit.entries.filter(({ tag }) => tag === TAG.subprogram);
    return remember(this.#functions, unit, () => indexOf(functions(), rangesOf)).at(address)?.owner;
  }

  /** The function first, and then its blocks and inlined calls, inwards. */
  at(address: number): Entry[] {
    const outermost = this.functionAt(address);
    return outermost ? [outermost, ...this.#within(outermost, address)] : [];
  }

  #within(scope: Entry, address: number): Entry[] {
    // Keil may put an inlined call beside the block that it is in, so that several children hold the address.
    const paths = scope.children.filter(isScope).map((child) => {
      const inside = covers(
        remember(this.#ranges, child, () => rangesOf(child)),
        address,
      );
      // A block with no code of its own may hold some that has.
      const hasCode = child.has(AT.ranges) || child.has(AT.low_pc);
      const inner = inside || !hasCode ? this.#within(child, address) : [];
      return inside || inner.length > 0 ? [child, ...inner] : [];
    });
    const found = paths.filter((path) => path.length > 0);
    const call = found.find((path) => path.some(({ tag }) => tag === TAG.inlined_subroutine));
    const blocks = found.filter((path) => path.every(({ tag }) => tag === TAG.lexical_block));
    return [...blocks.flat(), ...(call ?? [])];
  }
}

function isScope({ tag }: Entry): boolean {
  return tag === TAG.lexical_block || tag === TAG.inlined_subroutine;
}

function indexOf<T>(owners: readonly T[], ranges: (owner: T) => readonly AddressRange[]): IndexOf<T> {
  return new RangeIndex(
    owners.flatMap((owner) => ranges(owner).map(({ start, end }) => ({ start, end, owner }))),
  );
}
