import { expect, test } from 'vitest';
import { faultOf, inTask } from '../../../tooling/test/kernel';

const EIGHT_BITS = { settings: { priorityBits: 8 } };

/** Each handler takes 100 cycles. Gives a log that they write to. */
function attach(rtos, lines) {
  const log = [];
  for (const [name, options] of Object.entries(lines)) {
    rtos.attachInterrupt({ name, ...options }, function* () {
      log.push(`${rtos.now} ${name}`);
      yield* rtos.work(100);
      log.push(`${rtos.now} /${name}`);
    });
  }
  return log;
}

test(
  'a more urgent interrupt nests, and its time is not charged to the one below',
  inTask(function* (rtos) {
    const log = attach(rtos, {
      low: { irq: 1, priority: 0xc0, at: [100] },
      middle: { irq: 2, priority: 0x80, at: [110] },
      high: { irq: 3, priority: 0x10, at: [120] },
    });
    yield* rtos.work(200);
    expect(log).toEqual(['100 low', '110 middle', '120 high', '220 /high', '310 /middle', '400 /low']);
    expect(rtos.now).toBe(500);
  }),
);

test(
  'what waited is tail-chained, by priority and then by number, before the task gets a step',
  inTask(function* (rtos) {
    const log = attach(rtos, {
      first: { irq: 9, priority: 0x60, at: [100] },
      seven: { irq: 7, priority: 0x80, at: [110] },
      six: { irq: 6, priority: 0x80, at: [120] },
      eight: { irq: 8, priority: 0x60, at: [130] },
    });
    yield* rtos.work(100);
    expect(log.filter((line) => !line.includes('/'))).toEqual([
      '100 first',
      '200 eight',
      '300 six',
      '400 seven',
    ]);
    expect(rtos.now).toBe(500);
  }),
);

test(
  'PendSV and SysTick go before a device of the same priority',
  inTask(function* (rtos, system) {
    const entered = [];
    attach(rtos, { device: { irq: 0, priority: 0xff, at: [10] } });
    const names = new Map(rtos.interrupts.lines.map(({ id, name }) => [id, name]));
    system.bus.handle({ interruptEntered: ({ interrupt }) => entered.push(names.get(interrupt)) });
    yield* rtos.enterCritical();
    yield* rtos.work(1000);
    yield* rtos.yield();
    yield* rtos.exitCritical();
    expect(entered).toEqual(['PendSV', 'SysTick', 'device']);
  }),
);

test.each([
  { grouping: 0, low: 0xa1, high: 0xa0, nests: false },
  { grouping: 0, low: 0xa2, high: 0xa0, nests: true },
  { grouping: 5, low: 0xbf, high: 0x80, nests: false },
  { grouping: 5, low: 0x80, high: 0x7f, nests: true },
  { grouping: 7, low: 0xff, high: 0x00, nests: false },
])('only the group part of a priority preempts: %o', ({ grouping, low, high, nests }) =>
  inTask(function* (rtos) {
    yield* rtos.interrupts.setPriorityGrouping(grouping);
    const log = attach(rtos, {
      low: { irq: 1, priority: low, at: [10] },
      high: { irq: 2, priority: high, at: [20] },
    });
    yield* rtos.work(50);
    expect(log[1]).toBe(nests ? '20 high' : '110 /low');
  }, EIGHT_BITS)(),
);

test(
  'the sub-priority orders what is pending together',
  inTask(function* (rtos) {
    yield* rtos.interrupts.setPriorityGrouping(5);
    const log = attach(rtos, {
      a: { irq: 1, priority: 0x90, at: [10] },
      b: { irq: 2, priority: 0x80, at: [10] },
    });
    yield* rtos.work(50);
    expect(log).toEqual(['10 b', '110 /b', '110 a', '210 /a']);
  }),
);

test(
  'bits that the device does not implement tell no priorities apart',
  inTask(function* (rtos) {
    const log = attach(rtos, {
      a: { irq: 1, priority: 0x8f, at: [10] },
      b: { irq: 2, priority: 0x80, at: [20] },
    });
    yield* rtos.work(50);
    expect(log).toEqual(['10 a', '110 /a', '110 b', '210 /b']);
  }),
);

test(
  'a handler that lowers its own priority lets in what it held off',
  inTask(function* (rtos) {
    const log = attach(rtos, { other: { irq: 2, priority: 0x80, at: [10] } });
    rtos.attachInterrupt({ name: 'modest', irq: 1, priority: 0x60, at: [10] }, function* () {
      yield* rtos.work(5);
      yield* rtos.interrupts.setPriority(1, 0xa0);
      log.push(`${rtos.now} /modest`);
    });
    yield* rtos.work(50);
    expect(log).toEqual(['15 other', '115 /other', '115 /modest']);
  }),
);

test.each([
  [(rtos) => rtos.interrupts.enable(240), 'no interrupt line 240'],
  [(rtos) => rtos.interrupts.setPriority(1, 256), '256 is not an interrupt priority'],
  [
    function* (rtos) {
      yield* rtos.interrupts.setPending(5);
      yield* rtos.interrupts.enable(5);
    },
    'line 5 is enabled and pending, but has no handler',
  ],
])('misuse is a fault: %#', (body, message) => expect(faultOf(body)).toContain(message));
