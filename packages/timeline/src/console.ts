import type { Id } from '@rtos/core';
import type { ConsoleLines } from './model';
import type { Moment } from './span-table';
import { Table } from './table';

/** A program that never ends a line still gets lines that can be shown. */
const LONGEST_LINE = 2000;

/** Joins what firmware prints, often a character at a time, into lines. */
export class ConsoleBuilder {
  private readonly table = new Table({ at: Float64Array, event: Uint32Array, actor: Uint32Array });
  private readonly text: string[] = [];
  private isOpen: boolean = false;

  print({ at, index }: Moment, actor: Id, printed: string): void {
    const { table, text } = this;
    for (const piece of printed.match(/[^\n]*\n|[^\n]+/g) ?? []) {
      if (!this.isOpen) {
        const row = table.addRow();
        table.columns.at[row] = at;
        table.columns.event[row] = index;
        table.columns.actor[row] = actor;
        text.push('');
      }
      const line = (text[text.length - 1] += piece.replaceAll(/[\r\n]/g, ''));
      this.isOpen = !piece.endsWith('\n') && line.length < LONGEST_LINE;
    }
  }

  finish(): ConsoleLines {
    return { ...this.table.finish(), text: this.text };
  }
}
