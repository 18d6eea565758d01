import { Fault } from '@rtos/core';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import { cortexM0 } from '@rtos/port-cortex-m0';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createQueue } from '@rtos/queue';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { createSystem, defineSystem, FOREVER } from './index';

/** A cycle is a microsecond, and a tick 1000 of them. */
const designOf = (main, options = {}) =>
  defineSystem({ port: cortexM3(), heap: heap4(), settings: { cpuClockHz: 1e6 }, ...options }, main);
const systemOf = (main, options = {}) => createSystem(designOf(main, options));

function* blinker(rtos) {
  yield* rtos.createTask({ name: 'blink', priority: 1 }, function* () {
    for (;;) {
      yield* rtos.work(100);
      yield* rtos.delay(5);
    }
  });
}

/** The times at which an interrupt is taken, with the value that it is given. */
function withInterrupt(options) {
  const taken = [];
  const system = systemOf(function* (rtos) {
    rtos.attachInterrupt({ name: 'line', irq: 1, priority: 0xa0, ...options }, function* (value) {
      taken.push(value === undefined ? rtos.now : [rtos.now, value]);
    });
  });
  return { system, taken };
}

describe('running', () => {
  test('run goes to the duration, and runFor goes on from there', () => {
    const system = systemOf(blinker, { duration: '12ms' });
    expect([system.run(), system.now, system.rtos.tickCount]).toEqual(['paused', 12_000, 11]);
    expect([system.runFor('3ticks'), system.now]).toEqual(['paused', 15_000]);
  });

  test('runUntil stops where the condition first holds, or at its limit', () => {
    const system = systemOf(blinker);
    expect([system.runUntil(({ rtos }) => rtos.tickCount === 7), system.now]).toEqual([true, 7000]);
    expect([system.runUntil(() => false, '2ms'), system.now]).toEqual([false, 9000]);
  });

  test('a step makes at most one call', () => {
    const system = systemOf(blinker);
    let calls = 0;
    system.bus.on('callStarted').subscribe(() => calls++);
    for (let step = 0; step < 50; step++) {
      calls = 0;
      system.step();
      expect(calls).toBeLessThanOrEqual(1);
    }
    expect(system.now).toBeGreaterThan(5000);
  });

  test('the cycle clock passes 2^32 while 16-bit ticks wrap', () => {
    const system = createSystem(designOf(blinker), { settings: { cpuClockHz: 72e6, use16BitTicks: true } });
    system.runFor('70s');
    expect([system.now, system.rtos.tickCount]).toEqual([70 * 72e6, 69_999 - 65_536]);
  });

  test('a main that ends without autoStart finishes the run', () => {
    const system = systemOf(blinker, { autoStart: false });
    expect([system.run(), system.contextSwitches]).toEqual(['finished', 0]);
  });

  test('an operation can be given to yield* again', () => {
    const system = systemOf(function* (rtos) {
      const chore = rtos.work(7);
      yield* chore;
      yield* chore;
      yield* rtos.assert(rtos.now === 14);
    });
    expect(system.run()).toBe('paused');
  });

  test('two tasks can be in one operation at once, and each gets its own result', () => {
    const got = [];
    systemOf(function* (rtos) {
      const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
      yield* queue.send(0);
      const receive = queue.receive(3);
      yield* receive;
      for (const name of ['a', 'b']) {
        yield* rtos.createTask({ name, priority: 2 }, function* () {
          for (;;) got.push([name, yield* receive]);
        });
      }
      yield* rtos.createTask({ name: 'sender', priority: 1 }, function* () {
        for (const item of [1, 2, 3]) yield* queue.send(item);
        yield* rtos.delay(FOREVER);
      });
    }).runFor(3500);
    // The task that was created last runs first.
    expect(got).toEqual([
      ['b', 1],
      ['a', 2],
      ['b', 3],
      ['a', undefined],
      ['b', undefined],
    ]);
  });

  test('two systems of one design never meet, and options change only one', () => {
    const design = designOf(blinker);
    const [first, swapped, second] = [
      createSystem(design),
      createSystem(design, { port: cortexM0() }),
      createSystem(design),
    ];
    for (let slice = 0; slice < 10; slice++) for (const system of [first, swapped]) system.runFor('1ms');
    second.runFor('10ms');
    expect(first.inspect()).toEqual(second.inspect());
    expect([first, swapped].map(({ registers }) => 'BASEPRI' in registers)).toEqual([true, false]);
  });

  test('an observer that subscribes after creation still gets reset first', () => {
    const system = systemOf(blinker);
    const types = [];
    system.inspect();
    system.bus.events$.subscribe(({ type }) => types.push(type));
    system.step();
    expect(types.slice(0, 5)).toEqual([
      'reset',
      'interruptConnected',
      'interruptConnected',
      'interruptConnected',
      'heapCreated',
    ]);
  });

  test('a design cannot run its own system', () => {
    const system = systemOf(function* () {
      system.run();
    });
    system.run();
    expect(system.fault.message).toContain('running already');
  });

  test('abort ends the run for good', () => {
    const system = systemOf(blinker);
    system.runFor(50);
    system.abort(new Fault('time-stands-still', { message: 'Stuck.', fix: 'Yield.' }));
    expect([system.run(), system.fault]).toMatchObject([
      'faulted',
      { at: 50, who: { name: 'blink' }, message: 'Stuck.' },
    ]);
  });
});

describe('interrupts', () => {
  test.each([
    [{ every: 300 }, [300, 600, 900]],
    [{ every: '0.4ms', first: 50 }, [50, 450, 850]],
    [{ at: [700, '20us'] }, [20, 700]],
    [{ at: [500], jitter: 100 }, [500]],
    [{}, []],
  ])('%j', (options, times) => {
    const { system, taken } = withInterrupt(options);
    system.runFor(1000);
    expect(taken).toEqual(times);
  });

  test('values that come together share one pending bit, and the latest wins', () => {
    const keys = new Subject();
    const { system, taken } = withInterrupt({ from: keys });
    system.runFor(100);
    for (const key of 'ab') keys.next(key);
    system.runFor(100);
    expect(taken).toEqual([[100, 'b']]);
  });

  test('with spacing, each value has its own interrupt', () => {
    const keys = new Subject();
    const { system, taken } = withInterrupt({ from: keys, spacing: 87 });
    system.runFor(100);
    for (const key of 'abc') keys.next(key);
    system.runFor(1000);
    expect(taken.join(' ')).toBe('100,a 187,b 274,c');
    system.dispose();
    expect(keys.observed).toBe(false);
  });

  test("an observable's error is a fault", () => {
    const keys = new Subject();
    const { system } = withInterrupt({ from: keys });
    system.runFor(100);
    keys.error(new Error('unplugged'));
    expect([system.runFor(100), system.fault.message]).toEqual([
      'faulted',
      expect.stringContaining('unplugged'),
    ]);
  });

  test('a variation can put an arrival off until after the next', () => {
    const taken = [];
    const design = designOf(function* (rtos) {
      rtos.attachInterrupt({ name: 'line', irq: 1, every: 100, jitter: 150 }, function* () {
        taken.push(rtos.now);
      });
    });
    const variation = {
      arrivalDelay: (_, nominal, most) => (nominal === 100 ? most : 0),
      extraWork: () => 0,
      tickLead: () => 0,
    };
    createSystem(design, { variation }).runFor(350);
    expect(taken).toEqual([200, 250, 300]);
  });

  test.each([
    [{ every: 0 }, 'every 0 cycles'],
    [{ evry: 5 }, 'no option "evry"'],
    [{ every: 'often' }, 'not a duration'],
    [{ irq: 240 }, 'no interrupt line 240'],
    [{ priority: 256 }, 'not an interrupt priority'],
  ])('%j is a fault', (options, message) => {
    const { system } = withInterrupt(options);
    system.run();
    expect(system.fault).toMatchObject({
      code: 'invalid-argument',
      message: expect.stringContaining(message),
    });
  });
});

describe('mistakes in TypeScript', () => {
  const lineHere = () => Number(/:(\d+):\d+\)?$/.exec(new Error().stack.split('\n')[2])[1]);

  test.each([true, false])('a fault names the line of the design (watched: %s)', (watched) => {
    let line;
    const system = systemOf(function* (rtos) {
      const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
      yield* queue.delete();
      line = lineHere() + 1;
      yield* queue.receive(FOREVER);
    });
    if (watched) system.bus.events$.subscribe();
    system.run();
    expect(system.fault).toMatchObject({
      code: 'use-after-delete',
      source: { line },
      cause: { source: { line: line - 2 } },
    });
  });

  test.each([true, false])('a call without yield* is blamed on its own line (watched: %s)', (watched) => {
    let line;
    const system = systemOf(function* (rtos) {
      line = lineHere() + 1;
      rtos.work(5);
      yield* rtos.work(5);
    });
    if (watched) system.bus.events$.subscribe();
    system.run();
    expect(system.fault).toMatchObject({
      code: 'missing-yield-star',
      source: { line: watched ? line : line + 1 },
    });
  });

  test('calls of the same name keep their own lines, however long the run', () => {
    let line;
    const system = systemOf(function* (rtos) {
      for (line = lineHere(); ;) {
        yield* rtos.work(1);
        yield* rtos.work(1);
      }
    });
    const lines = [];
    system.bus.on('callStarted').subscribe(({ source }) => lines.push(source.line - line));
    system.runFor(200);
    expect(lines.join('')).toBe('12'.repeat(100));
  });

  test.each([
    [{ port: cortexM3 }, 'with its brackets'],
    [{ heap: heap4 }, 'with its brackets'],
    [{ setings: {} }, 'Did you mean "settings"?'],
    [{ heap: heap4({ size: -1 }) }, 'size of heap_4'],
  ])('bad options are refused before the run: %j', (options, message) => {
    expect(() => systemOf(blinker, options)).toThrow(message);
  });

  test('heap regions that the kernel would assert on are a fault of the run', () => {
    const regions = [0x2000_1000, 0x2000_0000].map((address) => ({ address, size: 2048 }));
    const system = systemOf(blinker, { heap: heap5({ regions }) });
    expect([system.run(), system.fault.code]).toEqual(['faulted', 'heap-regions']);
  });
});
