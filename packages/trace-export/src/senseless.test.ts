import { encodeTrace, readTrace } from '@rtos/trace';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { eventsOf, senselessEvents, tour } from '../../../tooling/test/traces';
import { toCsv, toPerfetto, toVcd } from './index';

it('exports events that make no sense without a crash or a flood', () => {
  fc.assert(
    fc.property(senselessEvents(eventsOf(tour)), (events) => {
      const trace = readTrace(encodeTrace(events));
      const [perfetto, vcd, csv] = [toPerfetto, toVcd, toCsv].map((convert) => [...convert(trace)].join(''));
      expect(JSON.parse(perfetto).traceEvents.filter(({ dur }) => dur < 0)).toEqual([]);
      const times = vcd.match(/^#\d+$/gm).map((line) => Number(line.slice(1)));
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect(csv.split('\r\n')).toHaveLength(events.length + 2);
    }),
    { numRuns: 60 },
  );
});
