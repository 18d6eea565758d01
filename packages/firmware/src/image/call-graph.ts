import type { Address } from '@rtos/core';
import type { ElfFile, ElfSymbol } from '@rtos/elf';

/** A `BL`, or a `B.W` that leaves its function. */
export interface Branch {
  readonly address: Address;
  readonly from: ElfSymbol;
  readonly to: Address;
  readonly isTailCall: boolean;
}

/** The target of a `BL` or an unconditional `B.W`, from its two halfwords. */
function targetOf(address: Address, first: number, second: number): Address | undefined {
  if ((first & 0xf800) !== 0xf000 || (second & 0x9000) !== 0x9000) return undefined;
  const sign = (first >> 10) & 1;
  const [i1, i2] = [~((second >> 13) ^ sign) & 1, ~((second >> 11) ^ sign) & 1];
  const offset = (-sign << 24) | (i1 << 23) | (i2 << 22) | ((first & 0x3ff) << 12) | ((second & 0x7ff) << 1);
  return (address + 4 + offset) >>> 0;
}

/** Who calls whom directly. Calls through pointers are not in it. */
export class CallGraph {
  private readonly byTarget = new Map<Address, Branch[]>();
  private readonly byAddress = new Map<Address, Branch>();

  constructor({ sections, symbols }: ElfFile) {
    for (const { address: start, bytes } of sections.filter(({ executable }) => executable)) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      for (let offset = 0; offset + 4 <= bytes.length; offset += 2) {
        const [address, second] = [start + offset, view.getUint16(offset + 2, true)];
        const to = targetOf(address, view.getUint16(offset, true), second);
        if (to === undefined || symbols.functionAt(to)?.address !== to || symbols.isData(address)) continue;
        const from = symbols.functionAt(address);
        if (from) this.add({ address, from, to, isTailCall: (second & 0x4000) === 0 });
      }
    }
  }

  callsOf(target: Address): readonly Branch[] {
    return this.byTarget.get(target) ?? [];
  }

  branchAt(address: Address): Branch | undefined {
    return this.byAddress.get(address);
  }

  private add(branch: Branch): void {
    this.byAddress.set(branch.address, branch);
    if (!this.byTarget.has(branch.to)) this.byTarget.set(branch.to, []);
    this.byTarget.get(branch.to)?.push(branch);
  }
}
