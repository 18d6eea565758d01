import type { Address, SourceLocation } from '@rtos/core';
import type { ElfFile } from '@rtos/elf';
import { formatAddress } from '@rtos/memory';

/** A function of the source. The compiler may have made several copies of it. */
export interface Routine {
  readonly name: string;
  readonly source: SourceLocation | undefined;
}

/** Where the kernel's work is done by the model, in no function of the file. */
export const NO_CODE: Routine = Object.freeze({ name: '(kernel)', source: undefined });

export class Routines {
  private readonly byAddress = new Map<Address, Routine | undefined>();
  private readonly byIdentity = new Map<string, Routine>();

  constructor(private readonly elf: ElfFile) {}

  /** Undefined where the file has no symbol. */
  at(address: Address): Routine | undefined {
    const known = this.byAddress.get(address);
    if (known !== undefined || this.byAddress.has(address)) return known;
    const symbol = this.elf.symbols.functionAt(address);
    const routine =
      symbol && (symbol.address === address ? this.describe(address, symbol.name) : this.at(symbol.address));
    this.byAddress.set(address, routine);
    return routine;
  }

  /** Code with no symbol goes by the address that it was called at. */
  calledAt(address: Address): Routine {
    return this.at(address) ?? this.named(formatAddress(address), undefined);
  }

  isEntry(address: Address): boolean {
    return (this.elf.symbols.functionAt(address)?.address ?? address) === address;
  }

  private describe(entry: Address, symbolName: string): Routine {
    const described = this.elf.debug.functionAt(entry);
    return this.named(described?.name || symbolName, described?.source);
  }

  private named(name: string, source: SourceLocation | undefined): Routine {
    const identity = `${name} ${source?.file} ${source?.line}`;
    const routine = this.byIdentity.get(identity) ?? { name, source };
    this.byIdentity.set(identity, routine);
    return routine;
  }
}
