import type { Layout } from '@rtos/core';
import { headerSizeOf } from '@rtos/heap-blocks';
import type { LogFormat, LogSummary } from './allocation-log';

/** A garbled line or two must not overturn the reading of a long capture. */
const STRAY_SHARE = 0.02;

const GIVES_REQUESTS: Partial<Record<LogFormat, string>> = {
  csv: 'that is the default for a table',
  mtrace: 'mtrace records them so',
  mbed: 'Mbed records them so',
  'esp-idf': 'ESP-IDF records them so',
};

/** Gathers the signs of whether a log's sizes include the block header, as those of `traceMALLOC` do. */
export class SizeEvidence {
  private readonly headerSize: number;
  private count = 0;
  /** Sizes that no block can have. */
  private misfits = 0;
  /** Blocks that start just where the one before ends, and those that start a header later. */
  private abutting = 0;
  private spaced = 0;
  private previousEnd = NaN;
  private hasAddresses = false;

  constructor(private readonly layout: Layout) {
    this.headerSize = headerSizeOf(layout);
  }

  /** There are several, and each could be the size of a whole block. */
  get looksLikeBlocks(): boolean {
    return this.count > 2 && this.misfits === 0;
  }

  copy(): SizeEvidence {
    return Object.assign(new SizeEvidence(this.layout), this);
  }

  add(id: string, size: number): void {
    const address = id.startsWith('0x') ? Number(id) : NaN;
    this.count++;
    this.hasAddresses ||= address > 0;
    if (size % this.layout.alignment !== 0 || size <= this.headerSize) this.misfits++;
    if (address === this.previousEnd) this.abutting++;
    if (address === this.previousEnd + this.headerSize) this.spaced++;
    this.previousEnd = address + size;
  }

  conclude(format: LogFormat): LogSummary['sizes'] {
    const { alignment } = this.layout;
    const requested = (reason: string): LogSummary['sizes'] => ({ reading: 'requested', reason });
    const couldBeBlocks = this.misfits <= this.count * STRAY_SHARE;
    const byFormat = GIVES_REQUESTS[format];
    if (byFormat !== undefined) {
      const isDoubtful = format === 'csv' && couldBeBlocks && this.abutting > this.spaced;
      return requested(isDoubtful ? `${byFormat}, though the addresses suggest whole blocks` : byFormat);
    }
    if (!couldBeBlocks)
      return requested(`not all are multiples of ${alignment} above ${this.headerSize}, as blocks are`);
    if (!this.hasAddresses) return requested('the ids are not addresses');
    if (this.spaced > this.abutting) return requested('the addresses leave room for a header between them');
    return { reading: 'block', reason: 'traceMALLOC gives them so on heaps 2, 4 and 5, and these fit that' };
  }
}
