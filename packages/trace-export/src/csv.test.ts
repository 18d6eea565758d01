import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { AWKWARD_NAMES, renamedTour, tour, traceOf } from '../../../tooling/test/traces';
import { toCsv } from './index';

const textOf = (trace) => [...toCsv(trace)].join('');
const rowsOf = (trace) => Papa.parse(textOf(trace), { header: true, skipEmptyLines: true }).data;

describe('toCsv', () => {
  it('has a row for each event', () => {
    const trace = traceOf(tour);
    const rows = rowsOf(trace);
    expect(rows.map(({ index, cycle, event }) => [index, cycle, event].join())).toEqual(
      [...trace.events()].map(({ at, type }, index) => [index, at, type].join()),
    );
    expect(rows.find(({ event, actor }) => event === 'sent' && actor === 'uart')).toMatchObject({
      cycle: '40',
      seconds: '0.000040000',
      subject: 'bytes',
      details: 'level=1 position=back item=85',
    });
  });

  it("gives a ring buffer's events the rows that they have in the whole run", () => {
    expect(rowsOf(traceOf(tour, { keepLast: 120 }))).toEqual(rowsOf(traceOf(tour)).slice(-120));
  });

  it.each([',', ';', '\t'])('starts no formula in a spreadsheet that splits at %j', (delimiter) => {
    const trace = renamedTour(AWKWARD_NAMES);
    const cells = Papa.parse(textOf(trace), {
      delimiter,
      quoteChar: delimiter === ',' ? '"' : '\0',
    }).data.flat();
    expect(cells.filter((cell) => /^[\s"]*[=+\-@]/.test(cell))).toEqual([]);
    expect(rowsOf(trace).map(({ subject }) => subject)).toEqual(
      expect.arrayContaining(["'=1+1", "a;'=b", '"$end', "\t'=x\\x1b"]),
    );
  });
});
