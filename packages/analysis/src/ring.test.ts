import { Bus } from '@rtos/bus';
import { readScenario } from '@rtos/scenario';
import { createSystem } from '@rtos/system';
import { readTrace, recordTrace } from '@rtos/trace';
import { expect, test } from 'vitest';
import { recordings } from '../../../tooling/test/recordings';
import { analyse } from '.';

const families = [...new Set(recordings.map(({ family }) => family))];

function analyseTrace(bytes) {
  const trace = readTrace(bytes);
  const { recapEvents } = trace.header;
  const events = [...trace.events(recapEvents)];
  const bus = new Bus();
  const analysis = analyse(bus, { recap: trace.events(0, recapEvents) });
  for (const event of events) bus.publish(event);
  return { ...analysis, events };
}

test.each(families)('the end of a run of %s shows nothing that the whole does not', (family) => {
  for (const { name, scenario } of recordings.filter((each) => each.family === family)) {
    const system = createSystem(readScenario(JSON.stringify(scenario), name), { stepLimit: 5000 });
    const whole = analyse(system.bus);
    const rings = [20, 75, 200].map((last) => recordTrace(system.bus, { last }));
    system.run();
    for (const { findings, statistics, events } of rings.map((ring) => analyseTrace(ring.finish()))) {
      const countOf = (wanted) => events.filter(({ type }) => type === wanted).length;
      expect(
        whole.findings.map(({ code }) => code),
        name,
      ).toEqual(expect.arrayContaining(findings.map(({ code }) => code)));
      expect(statistics.contextSwitches, name).toBe(countOf('taskSwitched'));
      expect(statistics.heap?.allocations ?? 0, name).toBe(countOf('allocated'));
      for (const task of statistics.tasks) {
        const namesakes = whole.statistics.tasks.filter((each) => each.name === task.name);
        // Until a delay-until has been seen, nothing says that a task's other waits are part of its job.
        if (!task.response || namesakes.some(({ period }) => period !== undefined)) continue;
        const responses = namesakes.flatMap(({ response }) => response ?? []);
        expect(task.response.min, name).toBeGreaterThanOrEqual(Math.min(...responses.map(({ min }) => min)));
        expect(task.response.max, name).toBeLessThanOrEqual(Math.max(...responses.map(({ max }) => max)));
      }
    }
  }
});
