import type { Instants } from './model';
import type { Moment } from './span-table';
import { Table } from './table';

export class InstantTable {
  private readonly table = new Table({ at: Float64Array, event: Uint32Array });

  add({ at, index }: Moment): void {
    const row = this.table.addRow();
    this.table.columns.at[row] = at;
    this.table.columns.event[row] = index;
  }

  finish(): Instants {
    return this.table.finish();
  }
}
