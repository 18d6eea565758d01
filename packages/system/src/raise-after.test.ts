import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { smallDesign } from '../../../tooling/test/traces';
import { createSystem } from './index';

const plain = { arrivalDelay: () => 0, extraWork: () => 0, tickLead: () => 0 };

function run(main, variation?, options = {}) {
  const entries = [];
  const design = smallDesign(1000, function* (rtos) {
    rtos.attachInterrupt({ name: 'dma', irq: 7, ...options }, function* (value) {
      entries.push(value ? [rtos.now, value] : rtos.now);
      yield* rtos.work(0);
    });
    yield* main(rtos);
    yield* rtos.work(900);
  });
  const system = createSystem(design, { variation });
  system.run();
  return { entries, fault: system.fault };
}

describe('raiseAfter', () => {
  it('raises once for each request, by name or number, in order of time', () => {
    const { entries } = run(function* (rtos) {
      yield* rtos.work(10);
      yield* rtos.raiseAfter('dma', '200us', '300us');
      yield* rtos.raiseAfter(7, 50);
      yield* rtos.raiseAfter(7, 0);
    });
    expect(entries).toEqual([10, 60, 210]);
  });

  it('lets a variation choose within the range', () => {
    const variation = { ...plain, raiseDelay: (name, nominal, most) => most };
    expect(run((rtos) => rtos.raiseAfter('dma', 200, 300), variation).entries).toEqual([300]);
  });

  it.each([
    [['dmb', 1], 'Did you mean "dma"?'],
    [[8, 1], 'Give the interrupt a handler first.'],
    [[7, 2, 1], 'Give the shorter time first.'],
  ])('refuses %j', (given, fix) => {
    expect(run((rtos) => rtos.raiseAfter(...given)).fault).toMatchObject({ code: 'invalid-argument', fix });
  });
});

it('keeps the order and the spacing of values that come late', () => {
  const from = new Subject();
  const delays = [40, 0, 5];
  const variation = { ...plain, valueDelay: () => delays.shift() };
  const send = (rtos) => (['a', 'b', 'c'].forEach((value) => from.next(value)), rtos.work(1));
  expect(run(send, variation, { from, spacing: 10, jitter: 50 }).entries).toEqual([
    [40, 'a'],
    [50, 'b'],
    [65, 'c'],
  ]);
});
