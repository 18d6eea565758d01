import { InternalError, type RtosEvent } from '@rtos/core';
import { describe, expect, test } from 'vitest';
import { board, faultOf, inTask, spawn } from '../../../tooling/test/kernel';
import { Clock, SkippingTimer } from './clock';
import { Continuation, stepsOf } from './index';

describe('the clock', () => {
  test('knows the next alarm as alarms move both ways, and rings all that are due together', () => {
    const clock = new Clock();
    const rung: string[] = [];
    const [a, b, c] = ['a', 'b', 'c'].map((name) => clock.addAlarm(() => rung.push(name)));
    const nextAfter = (alarm: typeof a, dueAt: number) => (alarm.set(dueAt), clock.nextDue);
    expect([
      nextAfter(a, 30),
      nextAfter(b, 10),
      nextAfter(c, 50),
      nextAfter(b, 40),
      nextAfter(b, 30),
    ]).toEqual([30, 10, 10, 30, 30]);
    clock.now = 30;
    clock.ringDue();
    expect([rung, clock.nextDue, a.dueAt]).toEqual([['a', 'b'], 50, Infinity]);
  });

  test('jumps over only the ticks that come before the end and before any other alarm', () => {
    const clock = new Clock();
    let isTaken = true;
    const timer = new SkippingTimer(
      clock,
      () => {},
      () => isTaken,
    );
    timer.start(10, 10);
    expect([10, 11, 40, 41].map((end) => timer.undisturbedTicksBefore(end))).toEqual([0, 1, 3, 4]);
    clock.addAlarm(() => {}).set(30);
    expect(timer.undisturbedTicksBefore(100)).toBe(2);
    timer.skip(2);
    expect([clock.now, timer.dueAt]).toEqual([20, 30]);
    isTaken = false;
    timer.start(21, 1);
    expect(timer.undisturbedTicksBefore(100)).toBe(0);
  });
});

describe('time', () => {
  test(
    'work is split by an interrupt on its exact cycle, and takes no less for it',
    inTask(function* (rtos) {
      const times: number[] = [];
      rtos.attachInterrupt({ name: 'device', irq: 1, priority: 0xa0, at: [30] }, function* () {
        times.push(rtos.now);
        yield* rtos.work(7);
      });
      yield* rtos.work(100);
      expect([...times, rtos.now]).toEqual([30, 107]);
    }),
  );

  test(
    'a stall is finished before the interrupt that falls due in it is taken',
    inTask(function* (rtos) {
      let enteredAt = 0;
      rtos.attachInterrupt({ name: 'device', irq: 1, priority: 0xa0, at: [30] }, function* () {
        enteredAt = rtos.now;
      });
      const { cpu } = rtos.kernel;
      expect([cpu.stall(10), cpu.undisturbedCycles]).toEqual([false, 20]);
      if (cpu.stall(25)) yield;
      expect(enteredAt).toBe(35);
    }),
  );

  test(
    'what waits for time to be paid is done in order, before the time that was spent after it',
    inTask(function* (rtos) {
      const { cpu } = rtos.kernel;
      const done: [string, number][] = [];
      cpu.context.owe(10);
      cpu.context.onceAllIsPaid(() => done.push(['first', rtos.now]));
      cpu.spend(5);
      cpu.context.onceAllIsPaid(() => done.push(['second', rtos.now]));
      if (cpu.spend(3)) yield;
      expect([...done, rtos.now]).toEqual([['first', 15], ['second', 15], 18]);
    }),
  );

  test('the step limit counts only steps with no time between them', () => {
    const spin = (cycles: number) =>
      faultOf(
        function* (rtos) {
          for (let pass = 0; pass < 200; pass++) yield* rtos.work(cycles);
        },
        { stepLimit: 100 },
      );
    expect(spin(1)).toBe('no fault');
    expect(spin(0)).toMatch(/^time-stands-still: 100 steps .* task "test"/);
  });
});

describe('a call', () => {
  const countdown = (left: number): Continuation<string> | string =>
    left === 0
      ? 'done'
      : new (class extends Continuation<string> {
          proceed = () => countdown(left - 1);
        })();

  test(
    'may end at once, in steps, in a continuation, or in both',
    inTask(function* (rtos) {
      const call = (body: () => unknown) => rtos.kernel.call('call', 'any', undefined, body);
      const both = function* () {
        yield;
        return countdown(2);
      };
      expect(yield* call(() => null)).toBe(null);
      expect(yield* call(() => countdown(3))).toBe('done');
      expect(yield* call(both)).toBe('done');
      expect([...stepsOf(both())]).toHaveLength(3);
    }),
  );

  test(
    'may be made again, even by a second task while the first is still in it',
    inTask(function* (rtos) {
      const delay = rtos.delay(2);
      yield* delay;
      const woke: number[] = [];
      for (const name of ['a', 'b']) {
        yield* spawn(rtos, name, 2, function* () {
          yield* delay;
          woke.push(rtos.tickCount);
        });
        yield* rtos.work(1000);
      }
      yield* rtos.work(3000);
      expect(woke).toEqual([4, 5]);
    }),
  );

  test('is reported with its result as C would give it', () => {
    const returns: RtosEvent<'callReturned'>[] = [];
    const system = board(
      function* (rtos) {
        for (const result of [7, true, false, { ok: true }, { address: 64 }, 'text', null])
          yield* rtos.kernel.call('call', 'any', undefined, () => result);
      },
      { autoStart: false },
    );
    system.bus.on('callReturned').subscribe((event) => returns.push(event));
    expect(system.run()).toBe('finished');
    expect(returns.map(({ result }) => result)).toEqual([7, 1, 0, 1, 64, undefined, undefined]);
  });
});

describe('an error', () => {
  const recurse = (rtos: { us(count: number): number }): number => rtos.us(1) + recurse(rtos);

  test.each([
    ['thrown by the design', () => JSON.parse('{'), /own code threw SyntaxError/],
    ['thrown by a library for the design', () => expect(1).toBe(2), /own code threw AssertionError/],
    ['from its endless recursion', recurse, /own code threw RangeError/],
  ])('%s is its fault', (_, slip, message) => {
    const system = board(function* (rtos) {
      slip(rtos);
    });
    expect([system.run(), system.fault?.code]).toEqual(['faulted', 'assertion']);
    expect(system.fault?.message).toMatch(message);
  });

  test("inside the model is the model's, and no finding", () => {
    const system = board(function* (rtos) {
      Object.assign(rtos.kernel, { lists: undefined });
      yield* spawn(rtos, 'task', 1, function* () {});
    });
    let thrown: unknown;
    try {
      system.run();
    } catch (error) {
      thrown = error;
    }
    expect(thrown).toBeInstanceOf(InternalError);
    expect(thrown).toMatchObject({
      message: expect.stringMatching(/model's own code failed in xTaskCreate.*TypeError/),
      cause: expect.any(TypeError),
    });
    expect([system.status, system.fault]).toEqual(['faulted', undefined]);
  });
});
