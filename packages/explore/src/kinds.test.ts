import { createSystem } from '@rtos/system';
import { of } from 'rxjs';
import { expect, test } from 'vitest';
import { smallDesign } from '../../../tooling/test/traces';
import { explore, replayToken } from '.';

/** Fails if `device` comes in one cycle of some thousands. */
const race = (options, start = (rtos) => rtos.work(0)) =>
  smallDesign(9000, function* (rtos) {
    let isOpen = false;
    rtos.attachInterrupt({ name: 'device', irq: 1, priority: 0xa0, ...options }, () => rtos.assert(!isOpen));
    yield* start(rtos);
    yield* rtos.work(3100);
    isOpen = true;
    yield* rtos.work(1);
    isOpen = false;
    yield* rtos.work(5000);
  });

/** Compares tick counts with `<`, which is wrong where they wrap. */
const naiveTimeout = smallDesign(50_000, function* (rtos) {
  yield* rtos.createTask({ name: 'poller', priority: 1 }, function* () {
    yield* rtos.delay(20);
    const before = rtos.tickCount;
    yield* rtos.delay(3);
    yield* rtos.assert(before < rtos.tickCount);
    yield* rtos.currentTask.delete();
  });
});

test.each([
  ['raise', race({}, (rtos) => rtos.raiseAfter('device', 100, 8000)), 3001],
  ['value', race({ from: of(1), jitter: 8000 }), 3101],
  ['wrap', naiveTimeout, expect.toSatisfy((cycles) => cycles > 20_000 && cycles <= 23_000)],
])('a failure that needs a "%s" to vary is found, and its token repeats it', (kind, design, cycles) => {
  const [finding] = explore(design, { runs: 300, tickWrap: true }).findings;
  expect(finding).toMatchObject({ code: 'assertion', departures: [{ kind, cycles }], repeatable: true });
  expect(finding.token).toMatch(/^v2-/);
  const variation = replayToken(finding.token);
  const system = createSystem(design, { variation });
  system.run();
  variation.assertFits();
  expect(system.fault.at).toBe(finding.at);
});

test('the tick count starts as configured unless the wrap is asked for', () => {
  expect(explore(naiveTimeout).outcome).toBe('nothing-varies');
});

test('a search that is stopped gives what it has, with no further run', () => {
  const signal = { aborted: false };
  const design = smallDesign(9000, function* (rtos) {
    yield* rtos.createTask({ name: 'job', priority: 1, deadline: 200 }, function* () {
      yield* rtos.work(100, 300);
      yield* rtos.delay(100);
    });
  });
  const onProgress = (runs) => (signal.aborted = runs > 1);
  expect(explore(design, { signal, onProgress })).toMatchObject({
    interrupted: true,
    runs: 9,
    shrinkRuns: 0,
    findings: [{ code: 'deadline-miss', repeatable: true }],
  });
});
