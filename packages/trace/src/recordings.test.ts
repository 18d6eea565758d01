import { isDeepStrictEqual } from 'node:util';
import { readScenario } from '@rtos/scenario';
import { createSystem } from '@rtos/system';
import { expect, it } from 'vitest';
import { recordings } from '../../../tooling/test/recordings';
import { readTrace, recordTrace } from './index';

const families = [...new Set(recordings.map(({ family }) => family))];

it.each(families)('rebuilds the live state from the traces of the recorded %s scenarios', (family) => {
  for (const { name, scenario } of recordings.filter((recording) => recording.family === family)) {
    const system = createSystem(readScenario(JSON.stringify(scenario), `${name}.json`), { stepLimit: 5000 });
    const recording = recordTrace(system.bus);
    let count = 0;
    system.bus.events$.subscribe(() => count++);
    const pauses = [];
    for (let part = 0; part < 5 && system.status === 'paused'; part++) {
      system.runFor(Math.min(Math.ceil(system.duration / 5), system.duration - system.now));
      pauses.push([count - 1, system.inspect()]);
    }
    const trace = readTrace(recording.finish());
    expect(trace.problem, name).toBeUndefined();
    for (const [index, live] of pauses) {
      const rebuilt = trace.stateAfter(index);
      if (!isDeepStrictEqual(rebuilt, live)) expect(rebuilt, `${name}, event ${index}`).toEqual(live);
    }
  }
});
