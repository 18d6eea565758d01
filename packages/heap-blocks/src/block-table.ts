// The C code trusts the headers in the heap's own bytes, and goes astray when one is overwritten. To explain that
// instead, each header is kept twice: in simulated memory, and in typed arrays that no design can reach. The
// allocator steers by the arrays, and checks a header in memory where the C code would read it. The cost is nine
// bytes of real memory for each unit of alignment.

import type { Address, HeapEnvironment, Region } from '@rtos/core';
import { contains } from './faults';
import { type HeaderFormat, headerFormatFor } from './header-format';

/** A place where a header can lie, counted in units of alignment. A higher place has a higher address. */
export type Block = number;

/** `xStart`, which heads the free list from outside the heap. As a link, it is NULL. */
export const START: Block = 0;

/** `LISTED` is a free block or an end marker. */
export const State = { ABSENT: 0, LISTED: 1, USED: 2 } as const;
export type State = (typeof State)[keyof typeof State];

const STATE_MASK = 3;
const EVER_FREED = 4;

/** A region, and the run of places that stands for it. */
interface Span extends Region {
  readonly view: DataView;
  readonly first: Block;
  /** How far the first aligned byte is from the region's start. */
  readonly lead: number;
  readonly limit: Block;
}

export class BlockTable {
  /** A place above every region. */
  readonly beyond: Block;

  private readonly spans: Span[] = [];
  private readonly shift: number;
  private readonly format: HeaderFormat;
  private readonly sizes: Int32Array;
  private readonly links: Int32Array;
  private readonly flags: Uint8Array;

  /** Adds `regions`, which are in address order, to the environment's memory. */
  constructor(regions: readonly Region[], { memory, layout }: HeapEnvironment) {
    this.shift = Math.round(Math.log2(layout.alignment)) | 0;
    this.format = headerFormatFor(layout.pointerSize);
    let first = START + 1;
    for (const { address, size } of regions) {
      const lead = -address & (layout.alignment - 1);
      const limit = first + (size >> this.shift) + 2;
      this.spans.push({ address, size, view: memory.addRam({ address, size }), first, lead, limit });
      first = limit;
    }
    this.beyond = first - 1;
    this.sizes = new Int32Array(first);
    this.links = new Int32Array(first);
    this.flags = new Uint8Array(first);
  }

  sizeOf(block: Block): number {
    return this.sizes[block] ?? 0;
  }

  nextOf(block: Block): Block {
    return this.links[block] ?? START;
  }

  stateOf(block: Block): number {
    return (this.flags[block] ?? 0) & STATE_MASK;
  }

  wasEverFreed(block: Block): boolean {
    return ((this.flags[block] ?? 0) & EVER_FREED) !== 0;
  }

  /** The place `bytes` above `block`. */
  above(block: Block, bytes: number): Block {
    return block + (bytes >> this.shift);
  }

  addressOf(block: Block): Address {
    if (block === START) return 0;
    const span = this.spanOf(block);
    return span.address + this.offsetOf(block, span);
  }

  /** The place at an aligned address in the heap. Any other address gives `START`. */
  blockAt(address: Address): Block {
    for (const span of this.spans) {
      if (!contains(span, address)) continue;
      const offset = address - span.address - span.lead;
      const places = offset >> this.shift;
      return places << this.shift === offset ? span.first + places : START;
    }
    return START;
  }

  /** Notes a header without writing it to memory. */
  record(block: Block, state: State, size: number, next: Block): void {
    this.flags[block] = ((this.flags[block] ?? 0) & EVER_FREED) | state;
    this.sizes[block] = size;
    this.links[block] = next;
  }

  write(block: Block, state: State, size: number, next: Block): void {
    this.record(block, state, size, next);
    const span = this.spanOf(block);
    this.format.write(
      span.view,
      this.offsetOf(block, span),
      this.addressOf(next),
      size,
      state === State.USED,
    );
  }

  /** Makes `next` follow `block` in the free list. */
  link(block: Block, next: Block): void {
    if (block === START) this.links[START] = next;
    else this.write(block, State.LISTED, this.sizeOf(block), next);
  }

  markFreed(block: Block): void {
    this.flags[block] = EVER_FREED | this.stateOf(block);
  }

  /** Whether memory still holds the header. A list end outside the heap has none to lose. */
  isIntact(block: Block): boolean {
    const state = this.stateOf(block);
    if (state === State.ABSENT) return true;
    const span = this.spanOf(block);
    const link = this.addressOf(this.nextOf(block));
    return this.format.matches(
      span.view,
      this.offsetOf(block, span),
      link,
      this.sizeOf(block),
      state === State.USED,
    );
  }

  private offsetOf(block: Block, span: Span): number {
    return span.lead + ((block - span.first) << this.shift);
  }

  private spanOf(block: Block): Span {
    for (const span of this.spans) if (block < span.limit) return span;
    throw new RangeError(`Block ${block} is in no region.`);
  }
}
