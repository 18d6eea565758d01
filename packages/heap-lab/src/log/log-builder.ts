import type { Layout } from '@rtos/core';
import { headerSizeOf } from '@rtos/heap-blocks';
import {
  type AllocationLog,
  FREE,
  type LogFormat,
  type LoggedBlock,
  type LogSummary,
  type SizeReading,
} from './allocation-log';
import type { Entry, Id } from './entry';
import { checkLimit } from './limits';
import { Placement } from './placement';
import { SizeEvidence } from './size-reading';

/** How many cases of each kind are kept. */
const CASES_KEPT = 100;

interface LiveBlock extends LoggedBlock {
  readonly slot: number;
}

type Counter<Key extends 'damagedLines' | 'unknownFrees' | 'reusedIds' | 'failedOnDevice'> = {
  count: number;
  first: LogSummary[Key]['first'][number][];
};

function note<Case>(tally: { count: number; first: Case[] }, item: Case): void {
  if (tally.count++ < CASES_KEPT) tally.first.push(item);
}

/** Pairs each free with its allocation, and keeps count of what does not pair up. */
export class LogBuilder {
  allocations = 0;
  frees = 0;
  allocatedBytes = 0;
  usedLines = 0;
  hasBareAddresses = false;
  readonly evidence: SizeEvidence;
  readonly placement: Placement;
  readonly damagedLines: Counter<'damagedLines'> = { count: 0, first: [] };
  readonly unknownFrees: Counter<'unknownFrees'> = { count: 0, first: [] };
  readonly failedOnDevice: Counter<'failedOnDevice'> = { count: 0, first: [] };

  private readonly reusedIds: Counter<'reusedIds'> = { count: 0, first: [] };
  private readonly operations = {
    slots: [] as number[],
    sizes: [] as number[],
    lines: [] as number[],
    slotCount: 0,
  };
  private readonly live = new Map<string, LiveBlock>();
  private readonly spareSlots: number[] = [];
  private lastUsedLine = 0;

  constructor(
    private readonly format: LogFormat,
    private readonly layout: Layout,
  ) {
    this.evidence = new SizeEvidence(layout);
    this.placement = new Placement(layout);
  }

  /** How often the log has said what cannot be, when it is read in this way. */
  get contradictions(): number {
    return this.damagedLines.count + this.unknownFrees.count + this.reusedIds.count + this.placement.overlaps;
  }

  /** One that goes its own way from here. */
  copy(): LogBuilder {
    const { evidence, placement, ...plain } = this;
    const parts = { evidence: evidence.copy(), placement: placement.copy() };
    return Object.assign(new LogBuilder(this.format, this.layout), structuredClone(plain), parts);
  }

  add(entry: Entry, line: number): void {
    if (entry.kind === 'damaged') {
      if (!entry.ifLive || this.live.has(entry.ifLive))
        note(this.damagedLines, { line, reason: entry.reason });
      return;
    }
    if (entry.kind === 'free' && entry.ifLive && !this.live.has(entry.id ?? '')) return;
    if (line > this.lastUsedLine) this.usedLines++;
    this.lastUsedLine = line;
    if (entry.kind === 'framing') return;
    checkLimit('idLength', entry.id?.length ?? 0, 'characters in an id');
    this.hasBareAddresses ||= entry.kind === 'allocate' && entry.isBare === true;
    if (entry.kind === 'allocate') this.allocate(entry.id, entry.size, line);
    else if (entry.kind === 'free') this.release(this.withdraw(entry.id, line), line);
    else this.resize(entry, line);
  }

  /** What follows from the end of the log, which uses no line of its own. */
  addAtEnd(entry: Entry, lineCount: number): void {
    this.lastUsedLine = lineCount;
    this.add(entry, lineCount);
  }

  /** Call it once. */
  finish(lineCount: number, chosen: SizeReading | undefined, reading?: string): AllocationLog {
    const { format, allocations, frees, damagedLines, unknownFrees, reusedIds, failedOnDevice, operations } =
      this;
    const sizes = chosen ? { reading: chosen, reason: 'you chose so' } : this.evidence.conclude(format);
    if (sizes.reading === 'block') {
      const headerSize = headerSizeOf(this.layout);
      operations.sizes = operations.sizes.map((size) => (size > 0 ? Math.max(1, size - headerSize) : size));
    }
    const live = [...this.live.values()];
    const neverFreed = {
      count: live.length,
      bytes: live.reduce((total, { size }) => total + size, 0),
      first: live.slice(0, CASES_KEPT).map(({ line, id, size }) => ({ line, id, size })),
    };
    const lines = { used: this.usedLines, skipped: lineCount - this.usedLines };
    const oddities = { damagedLines, unknownFrees, reusedIds, failedOnDevice };
    return {
      summary: { format, reading, lines, allocations, frees, sizes, ...oddities, neverFreed },
      operations,
    };
  }

  private allocate(id: Id, size: number, line: number): void {
    if (id === null) return note(this.failedOnDevice, { line, size });
    if (this.live.has(id)) {
      note(this.reusedIds, { line, id });
      this.release(this.withdraw(id, line), line);
    }
    const slot = this.spareSlots.pop() ?? this.operations.slotCount++;
    this.live.set(id, { line, id, size, slot });
    checkLimit('liveBlocks', this.live.size, 'blocks allocated at one time');
    this.evidence.add(id, size);
    this.placement.allocate(id, size);
    this.allocations++;
    this.allocatedBytes += size;
    this.record(slot, size, line);
  }

  /** FreeRTOS has no realloc, so the new block is allocated while the old one is still there to be copied. */
  private resize({ from, id, size }: Extract<Entry, { kind: 'resize' }>, line: number): void {
    if (id === null && size > 0) return this.allocate(id, size, line);
    const old = this.withdraw(from, line);
    if (id !== null) this.allocate(id, size, line);
    this.release(old, line);
  }

  /** Takes a block's id out of use. */
  private withdraw(id: Id, line: number): LiveBlock | undefined {
    if (id === null) return undefined;
    const block = this.live.get(id);
    this.placement.free(id);
    if (!this.live.delete(id)) note(this.unknownFrees, { line, id });
    return block;
  }

  private release(block: LiveBlock | undefined, line: number): void {
    if (block === undefined) return;
    this.spareSlots.push(block.slot);
    this.frees++;
    this.record(block.slot, FREE, line);
  }

  private record(slot: number, size: number, line: number): void {
    const { slots, sizes, lines } = this.operations;
    checkLimit('operations', slots.push(slot), 'allocations and frees');
    sizes.push(size);
    lines.push(line);
  }
}
