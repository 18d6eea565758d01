import { type Address, InputError } from '@rtos/core';
import type { ElfFile, ElfSymbol } from '@rtos/elf';
import type { Bank } from '@rtos/memory';
import { CallGraph } from './call-graph';
import { type CoreChoice, coreFor } from './chip';
import { deadLoopsOf } from './dead-loops';
import { type Landmark, landmarksOf } from './landmarks';
import { memoryMapOf } from './memory-map';
import { type ResetState, resetStateOf } from './vector-table';

const MOST_MEMORY_MIB = 512;

/** What is worked out once for a file, and shared by all its runs. */
export class Image {
  readonly core: CoreChoice;
  readonly reset: ResetState;
  readonly banks: readonly Bank[];
  readonly deadLoops: ReadonlySet<Address>;
  private knownDelays: ReadonlySet<Address> | undefined = undefined;
  private knownCallGraph: CallGraph | undefined = undefined;
  private knownLandmarks: ReadonlyMap<Address, Landmark> | undefined = undefined;

  constructor(
    readonly elf: ElfFile,
    readonly file: string,
    moreBanks: readonly Bank[] = [],
  ) {
    this.core = coreFor(elf.attributes);
    this.reset = resetStateOf(elf);
    this.banks = [
      ...memoryMapOf(elf, this.reset.stackTop, ['cortex-m7', 'cortex-m33'].includes(this.core.name)),
      ...moreBanks,
    ];
    this.deadLoops = deadLoopsOf(elf);
    const mebibytes = Math.ceil(this.banks.reduce((sum, { size }) => sum + size, 0) / 2 ** 20);
    if (mebibytes > MOST_MEMORY_MIB)
      throw new InputError(
        `It needs ${mebibytes} MiB of flash and RAM, and the limit is ${MOST_MEMORY_MIB}.`,
        {
          file,
        },
      );
  }

  get callGraph(): CallGraph {
    return (this.knownCallGraph ??= new CallGraph(this.elf));
  }

  get landmarks(): ReadonlyMap<Address, Landmark> {
    return (this.knownLandmarks ??= landmarksOf(this.elf));
  }

  /** The entries of the functions that only pass time, going by their names. */
  get delays(): ReadonlySet<Address> {
    const isDelay = ({ kind, name }: ElfSymbol): boolean =>
      kind === 'function' && /delay(_?[mu]s\w*|AtLeastUs)?$|^sleep_[mu]s$/i.test(name);
    return (this.knownDelays ??= new Set(this.elf.symbols.all.filter(isDelay).map(({ address }) => address)));
  }

  /** The address of the first of these symbols that the file has. */
  addressOf(...names: string[]): Address | undefined {
    for (const name of names) {
      const symbol = this.elf.symbols.named(name);
      if (symbol) return symbol.address;
    }
    return undefined;
  }

  functionAt(address: Address): string | undefined {
    return this.elf.symbols.functionAt(address)?.name;
  }
}
