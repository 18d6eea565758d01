import type { Cycles } from '@rtos/core';
import { type ColumnTypes, type Columns, Table } from './table';

/** An event's time, and its index in the trace. */
export interface Moment {
  readonly at: Cycles;
  readonly index: number;
}

const SPAN_COLUMNS = { start: Float64Array, end: Float64Array, event: Uint32Array };

/** Spans that are opened and closed one after another. */
export class SpanTable<Types extends ColumnTypes> {
  isOpen: boolean = false;
  readonly columns: Columns<Types> & Columns<typeof SPAN_COLUMNS>;
  private readonly table: Table<ColumnTypes>;

  constructor(types: Types) {
    this.table = new Table({ ...SPAN_COLUMNS, ...types });
    this.columns = this.table.columns as typeof this.columns;
  }

  /** The last row, or -1. */
  get last(): number {
    return this.table.length - 1;
  }

  /** Gives the new row. */
  open({ at, index }: Moment): number {
    const row = this.table.addRow();
    this.columns.start[row] = at;
    this.columns.event[row] = index;
    this.isOpen = true;
    return row;
  }

  /** Ends the open span, if there is one. One of no length is dropped, unless `keepEmpty`. */
  close(at: Cycles, keepEmpty: boolean = false): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    if (keepEmpty || this.columns.start[this.last] !== at) this.columns.end[this.last] = at;
    else this.table.length--;
  }

  /** Whether the last span was closed at `at`, so that `reopen` would join it to what comes next. */
  endsAt(at: Cycles): boolean {
    return !this.isOpen && this.last >= 0 && this.columns.end[this.last] === at;
  }

  reopen(): void {
    this.isOpen = true;
  }

  finish(): typeof this.columns & { length: number } {
    return this.table.finish() as typeof this.columns & { length: number };
  }
}
