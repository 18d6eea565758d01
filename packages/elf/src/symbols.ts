import { groupBy } from './group';
import { type AddressRange, lastAtOrBelow, RangeIndex } from './ranges';
import type { ElfSymbol, MappingSymbol } from './read-symbols';

type SymbolIndex = RangeIndex<AddressRange & { readonly symbol: ElfSymbol }>;

const PREFERENCE = { global: 0, local: 1, weak: 2 } as const;

/** Where several symbols fit, a global one comes first, and a weak alias last. */
export class SymbolTable {
  /** Empty for a stripped file. */
  readonly all: readonly ElfSymbol[];
  readonly #mapping: readonly MappingSymbol[];
  readonly #mappingStarts: readonly number[];
  #byName?: Map<string, ElfSymbol[]>;
  #byAddress?: Map<number, ElfSymbol[]>;
  #functions?: SymbolIndex;
  #variables?: SymbolIndex;

  /** @internal */
  constructor(symbols: readonly ElfSymbol[], mapping: readonly MappingSymbol[]) {
    this.all = symbols.toSorted((a, b) => PREFERENCE[a.binding] - PREFERENCE[b.binding]);
    this.#mapping = mapping;
    this.#mappingStarts = mapping.map(({ address }) => address);
  }

  named(name: string): ElfSymbol | undefined {
    const all = this.allNamed(name);
    return all.find(({ binding }) => binding !== 'local') ?? all[0];
  }

  /** Each source file may have a `static` of the same name. */
  allNamed(name: string): readonly ElfSymbol[] {
    return (this.#byName ??= groupBy(this.all, (symbol) => symbol.name)).get(name) ?? [];
  }

  /** Those that start exactly at `address`. */
  allAt(address: number): readonly ElfSymbol[] {
    return (this.#byAddress ??= groupBy(this.all, (symbol) => symbol.address)).get(address) ?? [];
  }

  functionAt(address: number): ElfSymbol | undefined {
    return (this.#functions ??= this.#index('function')).at(address)?.symbol;
  }

  variableAt(address: number): ElfSymbol | undefined {
    return (this.#variables ??= this.#index('variable')).at(address)?.symbol;
  }

  /** Whether the assembler marked `address` as data, as it does a literal pool among instructions. */
  isData(address: number): boolean {
    return this.#mapping[lastAtOrBelow(this.#mappingStarts, address)]?.isData ?? false;
  }

  #index(kind: ElfSymbol['kind']): SymbolIndex {
    return new RangeIndex(
      this.all
        .filter((symbol) => symbol.kind === kind)
        .map((symbol) => ({ start: symbol.address, end: symbol.address + symbol.sizeBytes, symbol })),
    );
  }
}
