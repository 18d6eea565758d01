import type { Series } from './model';
import type { Moment } from './span-table';
import { Table } from './table';

/** A series that gains a point whenever its value changes. */
export class SeriesTable {
  private readonly table = new Table({ at: Float64Array, event: Uint32Array, value: Float64Array });
  private latest: number = NaN;

  set({ at, index }: Moment, value: number): void {
    if (value === this.latest) return;
    this.latest = value;
    const row = this.table.addRow();
    const { columns } = this.table;
    columns.at[row] = at;
    columns.event[row] = index;
    columns.value[row] = value;
  }

  finish(): Series {
    return this.table.finish();
  }
}
