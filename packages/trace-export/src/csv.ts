import type { Id } from '@rtos/core';
import { printable } from '@rtos/text';
import { describeEvent } from '@rtos/timeline';
import type { Trace } from '@rtos/trace';
import Papa from 'papaparse';

const COLUMNS = ['index', 'cycle', 'seconds', 'actor', 'event', 'subject', 'details', 'file', 'line'];
const ROWS_PER_PIECE = 1000;

/** Where a spreadsheet would start a formula: as a cell starts, or where one that splits at other marks starts a cell. */
const BEFORE_FORMULA = /(?<=^|[;\t\n])(?=[\p{Zs}"]*[=+\-@＝＋－＠])/gu;

/** The events of the run, one to a row, as pieces of text. A ring buffer's recap is left out. */
export function* toCsv(trace: Trace): Generator<string, void> {
  const { droppedEvents, recapEvents } = trace.header;
  const { cpuClockHz } = trace.reset.settings;
  const nameOf = (id: Id): string => trace.nameOf(id);
  yield textOf([COLUMNS]);
  for (let first = recapEvents; first < trace.length; first += ROWS_PER_PIECE) {
    const rows = Array.from(trace.events(first, first + ROWS_PER_PIECE), (event, offset) => {
      const index = first + offset;
      const { subject, details, source } = describeEvent(event, nameOf);
      return [
        ...[droppedEvents + index - recapEvents, event.at, (event.at / cpuClockHz).toFixed(9)],
        ...[nameOf(trace.actorOf(index)), event.type, subject, details, source?.file ?? ''].map(asText),
        source?.line,
      ];
    });
    yield textOf(rows);
  }
}

function asText(cell: string): string {
  return printable(cell).replace(BEFORE_FORMULA, "'");
}

function textOf(rows: unknown[][]): string {
  return `${Papa.unparse(rows)}\r\n`;
}
