import { readFileSync } from 'node:fs';
import { analyse } from '@rtos/analysis';
import { readScenario } from '@rtos/scenario';
import { createSystem } from '@rtos/system';
import { describe, expect, test } from 'vitest';
import { RACES } from '../fixtures/races';
import { explore, formatToken, planExploration, replayToken, runTrial } from '.';

const fixture = (name) =>
  readScenario(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8'), name);

const scenario = (tasks, rest = {}) =>
  readScenario(
    JSON.stringify({
      config: { configCPU_CLOCK_HZ: 1_000_000 },
      cycles: 20_000,
      ...rest,
      functions: {
        main: [
          ...Object.keys(tasks).map(
            (name, index) => `xTaskCreate(${name}, "${name}", 128, NULL, ${index + 1}, NULL)`,
          ),
          'vTaskStartScheduler()',
        ],
        ...tasks,
        ...rest.functions,
      },
    }),
    'design.json',
  );

function replay(design, token) {
  const variation = replayToken(token);
  const system = createSystem(design, { variation });
  const analysis = analyse(system.bus);
  system.run();
  variation.assertFits();
  return analysis;
}

describe('the lost update', () => {
  test.each(Array.from({ length: 20 }, (_, index) => index + 1))(
    'is found within 200 runs with seed %i',
    (seed) => {
      expect(explore(fixture('lost-update.json'), { runs: 200, seed }).findings).toMatchObject([
        {
          code: 'assertion',
          departures: [{ kind: 'arrival', name: 'pulse', occurrence: 1, cycles: 37_024 }],
        },
      ]);
    },
  );

  test('passes 2,000 runs once it is mended', () => {
    expect(explore(fixture('lost-update-mended.json'))).toMatchObject({
      outcome: 'no-failure-found',
      runs: 2000,
      findings: [],
    });
  });
});

test.each(Object.entries(RACES).filter(([, { isBeyondReach }]) => !isBeyondReach))(
  '%s: found, shrunk and replayed',
  (_, { design, departures: fewest, tickPhase }) => {
    const { token, departures, repeatable, run, ...finding } = explore(design, { tickPhase }).findings.at(-1);
    expect([finding.code, departures.length, repeatable]).toEqual(['assertion', fewest, true]);
    expect(run).toBeGreaterThan(1);
    expect(replay(design, token).findings.at(-1)).toEqual(finding);
  },
);

describe('what it tries', () => {
  const busy = scenario(
    {
      low: [
        'for (;;)',
        'taskENTER_CRITICAL()',
        'work(30, 90)',
        'taskEXIT_CRITICAL()',
        'work(2)',
        'vTaskDelay(1)',
      ],
      high: ['for (;;)', 'ulTaskNotifyTake(pdTRUE, 2)', 'work(100, 700)'],
    },
    {
      cycles: 8000,
      costs: { contextSwitch: 7, interruptEntry: 3, interruptExit: 2 },
      interrupts: {
        often: { irq: 1, priority: 0xc0, every: 900, jitter: 1300 },
        twice: { irq: 2, priority: 0x80, at: [300, 4000], jitter: 2500 },
      },
      functions: { often: ['work(5, 40)', 'work(1)'], twice: ['work(11)'] },
    },
  );

  test('an aimed run is, event for event, the run of its token, and keeps within every range', () => {
    const eventsOf = (system) => {
      const events = [];
      system.bus.events$.subscribe((event) => events.push(JSON.stringify(event)));
      system.run();
      return events.join('\n');
    };
    const seen = new Set();
    const plan = planExploration({ runs: 300 });
    for (let step = plan.next(); !step.done && seen.size < 200;) {
      const results = step.value.map((trial) => {
        let aimed;
        const result = runTrial(busy, trial, {
          tickPhase: true,
          run: (system) => (aimed = eventsOf(system)),
        });
        const variation = replayToken(formatToken(result.departures));
        expect(eventsOf(createSystem(busy, { variation }))).toBe(aimed);
        variation.assertFits();
        seen.add(aimed);
        return result;
      });
      step = plan.next(results);
    }
    expect(seen.size).toBeGreaterThanOrEqual(200);
  });

  test('a seed gives the same result each time, and another seed or shard tries other runs', () => {
    const tried = (options) => explore(busy, { runs: 60, ...options }).findings;
    expect(tried({ seed: 5 })).toEqual(tried({ seed: 5 }));
    expect(tried({ seed: 5 })).not.toEqual(tried({ seed: 6 }));
    expect(tried({ shard: { index: 1, count: 2 } })).not.toEqual(tried({ shard: { index: 2, count: 2 } }));
  });

  test('one mistake is one finding, whoever happens to be running', () => {
    expect(explore(busy, { runs: 300 }).findings).toMatchObject([
      { code: 'lost-event', departures: { length: 2 } },
    ]);
  });

  test('shards divide the runs', () => {
    const design = fixture('lost-update-mended.json');
    expect([1, 2, 3].map((index) => explore(design, { runs: 20, shard: { index, count: 3 } }).runs)).toEqual([
      7, 7, 6,
    ]);
  });

  test("the tick's phase varies only on request", () => {
    expect(explore(RACES["the tick's phase"].design)).toMatchObject({ outcome: 'nothing-varies', runs: 1 });
  });
});

describe('response times', () => {
  const design = scenario(
    { job: ['for (;;)', 'work(1000, 1500)', 'xTaskDelayUntil(&last, 10)'] },
    {
      deadlines: { job: 1700 },
      interrupts: { dma: { irq: 1, priority: 0xc0, at: [4000], jitter: 9000 } },
      functions: { dma: ['work(300)'] },
    },
  );

  test('the worst is the longest work under the interrupt, and its token shows it', () => {
    const [worst] = explore(design, { runs: 200 }).worstResponses;
    expect(worst).toMatchObject({ task: 'job', cycles: 1800, plainCycles: 1000, at: 10_000 });
    expect(replay(design, worst.token).statistics.tasks[0].response.max).toBe(1800);
  });

  test('a warning is reported, fails only if strict, and can be ignored', () => {
    const findings = [{ code: 'deadline-miss', departures: { length: 2 } }];
    expect(explore(design, { runs: 200 })).toMatchObject({ outcome: 'no-failure-found', findings });
    expect(explore(design, { runs: 200, strict: true })).toMatchObject({ outcome: 'failed', findings });
    expect(explore(design, { runs: 200, strict: true, ignore: ['deadline-miss'] }).findings).toEqual([]);
  });
});

test('a design that keeps state between runs is said to be unrepeatable', () => {
  const sound = fixture('lost-update-mended.json');
  let runs = 0;
  const design = {
    ...sound,
    *main(rtos) {
      yield* rtos.assert(++runs !== 3);
      yield* sound.main(rtos);
    },
  };
  const { findings } = explore(design);
  expect(findings).toMatchObject([{ code: 'assertion', run: 3, repeatable: false }]);
});

test.each([{ runs: 0 }, { runs: 1.5 }, { seed: -1 }, { shard: { index: 3, count: 2 } }])(
  'refuses %j',
  (options) => {
    expect(() => explore(fixture('lost-update.json'), options)).toThrow(/must be a whole number/);
  },
);
