import type { Layout } from '@rtos/core';
import { headerSizeOf } from '@rtos/heap-blocks';
import { type Span, Spans } from './spans';

/** Live blocks beyond this many are not checked, so that the check stays quick. */
const MOST_WATCHED = 4096;
const ADDRESS = /^(?:0x[\da-f]+|[\da-f]{8})$/i;

/**
 * How well a log's sizes agree with its addresses. Real blocks never overlap, and a new one often starts where the last
 * one ended. Sizes that are misread do neither.
 */
export class Placement {
  overlaps: number = 0;
  /** Blocks that start where the one before ends, give or take a header and padding. */
  fits: number = 0;

  private live = new Spans<Span>();
  private previousEnd: number = NaN;

  constructor(private readonly layout: Layout) {}

  allocate(id: string, size: number): void {
    if (!ADDRESS.test(id)) return;
    const start = parseInt(id, 16);
    const span = { start, end: start + size };
    const gap = start - this.previousEnd;
    if (gap >= 0 && gap < headerSizeOf(this.layout) + this.layout.alignment) this.fits++;
    this.previousEnd = span.end;
    if (this.live.takeOverlapping(span).length > 0) this.overlaps++;
    if (this.live.items.length < MOST_WATCHED) this.live.add(span);
  }

  free(id: string): void {
    if (ADDRESS.test(id)) this.live.remove(parseInt(id, 16));
  }

  copy(): Placement {
    return Object.assign(new Placement(this.layout), this, { live: new Spans([...this.live.items]) });
  }
}
