import { type Banks, CODE, offsetIn } from '../banks';
import type { Features, Timing } from '../description';
import { Decoder, isWide } from '../instructions/decoder';
import { refusal } from '../instructions/system';
import { COUNTERS_OFFSET, MOST_SITES, NOT_THUMB } from '../layout';
import type { Instruction } from '../operations';
import { Site } from './site';

const RECENT_SITES = 0x2000;

/** In the default memory map, peripherals and devices may not be executed. */
const isExecuteNever = (address: number): boolean => address >>> 29 === 2 || address >>> 29 >= 5;

/** The instructions that have been reached, each decoded once for every execution state that it was reached in. */
export class Sites {
  /** Each site's cycles in translated code, by its ID. */
  readonly counters: Float64Array;
  /** How often one in RAM has been decoded. */
  decodedInRam = 0;

  private readonly decoder: Decoder;
  private readonly recent = new Array<Site | undefined>(RECENT_SITES).fill(undefined);
  private readonly byAddress = new Map<number, Site[]>();
  private readonly catches = new Map<number, number>();
  private readonly forgottenCycles = new Map<number, number>();
  private byId: Site[] = [];
  private calls: Site[] = [];

  constructor(
    private readonly banks: Banks,
    private readonly features: Features,
    private readonly timing: Timing,
  ) {
    this.decoder = new Decoder(features);
    this.counters = new Float64Array(banks.wasm.buffer, COUNTERS_OFFSET, MOST_SITES);
  }

  at(address: number, executionState: number): Site {
    const slot = (address >> 1) & (RECENT_SITES - 1);
    const site = this.recent[slot];
    if (site !== undefined && site.address === address && site.executionState === executionState) return site;
    return (this.recent[slot] = this.known(address, executionState) ?? this.add(address, executionState));
  }

  known(address: number, executionState: number): Site | undefined {
    return this.byAddress.get(address)?.find((site) => site.executionState === executionState);
  }

  /** The nearest instruction at or below a site that has been called: probably where its function begins. */
  calleeBefore({ address }: Site): Site | undefined {
    let nearest = -Infinity;
    for (const { targets } of this.calls)
      for (const target of targets) if (target - 1 <= address) nearest = Math.max(nearest, target - 1);
    return this.known(nearest, 0);
  }

  withId(id: number): Site {
    return this.byId[id] as Site;
  }

  /** Counts one more or one fewer who catch an address. */
  changeCatches(address: number, change: 1 | -1): void {
    const count = Math.max((this.catches.get(address) ?? 0) + change, 0);
    if (count > 0) this.catches.set(address, count);
    else this.catches.delete(address);
    for (const site of this.byAddress.get(address) ?? []) {
      site.isCaught = count > 0;
      if (site.isCaught) site.dropTranslations();
    }
  }

  /** Forgets the instructions that these bytes may be part of. */
  forget(address: number, size: number): void {
    for (let at = (address & ~1) - 2; at < address + size; at += 2) this.forgetAt(at | 0);
  }

  forgetAll(): void {
    for (const address of this.byAddress.keys()) this.forgetAt(address);
    this.byId = [];
    this.calls = [];
  }

  cyclesByAddress(): Map<number, number> {
    const cycles = new Map(this.forgottenCycles);
    for (const sites of this.byAddress.values()) for (const site of sites) this.addCycles(cycles, site);
    return cycles;
  }

  private addCycles(totals: Map<number, number>, site: Site): void {
    const cycles = site.cyclesSpent + (this.counters[site.id] ?? 0);
    if (cycles > 0) totals.set(site.address >>> 0, (totals.get(site.address >>> 0) ?? 0) + cycles);
  }

  private forgetAt(address: number): void {
    const sites = this.byAddress.get(address);
    if (sites === undefined) return;
    for (const site of sites) {
      site.isForgotten = true;
      site.dropTranslations();
      this.addCycles(this.forgottenCycles, site);
      if (this.counters[site.id] !== 0) this.counters[site.id] = 0;
      this.markAsCode(site, 0);
    }
    this.byAddress.delete(address);
    this.recent[(address >> 1) & (RECENT_SITES - 1)] = undefined;
    // After a jump into the middle of an instruction, two share a halfword.
    for (const neighbour of [address - 2, address + 2])
      for (const site of this.byAddress.get(neighbour | 0) ?? []) this.markAsCode(site, CODE);
  }

  private add(address: number, executionState: number): Site {
    if (this.byId.length === MOST_SITES) this.forgetAll();
    const size = isWide(this.fetch(address) ?? 0) ? 4 : 2;
    const site = new Site(
      this.byId.length,
      address,
      executionState,
      size,
      this.decode(address, size, executionState),
    );
    site.isCaught = this.catches.has(address);
    this.byId.push(site);
    if (site.branch === 'call') this.calls.push(site);
    this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), site]);
    this.markAsCode(site, CODE);
    return site;
  }

  private decode(address: number, size: number, executionState: number): Instruction {
    const first = this.fetch(address);
    const last = this.fetch(address + size - 2);
    if (first === undefined || last === undefined) {
      const kind = isExecuteNever(address) ? 'protection' : 'bus';
      return { ...refusal({ kind, access: 'execute', address: address >>> 0 }), ignoresIt: true };
    }
    if (executionState & NOT_THUMB) return { ...refusal({ kind: 'invalid-state' }), ignoresIt: true };
    const { features, timing } = this;
    const place = { pc: (address + 4) | 0, isInItBlock: executionState !== 0, features, timing };
    return this.decoder.decode(size === 4 ? (first << 16) | last : first, place);
  }

  private fetch(address: number): number | undefined {
    const bank = this.banks.at(address, 2);
    return bank && this.banks.read(offsetIn(bank, address), 2);
  }

  private markAsCode({ address, size }: Site, bits: number): void {
    const bank = this.banks.at(address, size);
    if (bank === undefined || bank.isFlash) return;
    for (let index = 0; index < size; index++) this.banks.mark(offsetIn(bank, address) + index, CODE, bits);
    this.decodedInRam++;
  }
}
