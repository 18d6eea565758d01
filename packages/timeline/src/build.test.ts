import { FOREVER } from '@rtos/core';
import { createBinarySemaphore, createMutex, createQueue } from '@rtos/queue';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import { smallDesign, tour, traceOf } from '../../../tooling/test/traces';
import {
  buildTimeline,
  cpuLoadBetween,
  describeTaskSpan,
  spanAt,
  TASK_STATES,
  valueAt,
  WAIT_REASONS,
  WAKE_CAUSES,
} from './index';

const rowsOf = (table, ...columns) =>
  Array.from({ length: table.length }, (_, row) => columns.map((name) => table[name][row]));

function draw(design, options) {
  const trace = traceOf(design, options);
  const timeline = buildTimeline(trace);
  const nameOf = (id) => trace.nameOf(id);
  const lane = (name) => [...timeline.tasks, ...timeline.interrupts].find((each) => each.name === name);
  const story = (name) =>
    rowsOf(lane(name).spans, 'start', 'end').map(
      ([start, end], row) => `${start}-${end} ${describeTaskSpan(lane(name).spans, row, nameOf)}`,
    );
  const arrows = rowsOf(timeline.wakes, 'from', 'to', 'cause', 'sentAt', 'at', 'ranAt').map(
    ([from, to, cause, ...times]) => [nameOf(from), nameOf(to), WAKE_CAUSES[cause], ...times],
  );
  return { trace, timeline, lane, story, arrows };
}

const inversion = smallDesign(4000, function* (rtos) {
  const lock = yield* createMutex(rtos, { name: 'lock' });
  yield* rtos.createTask({ name: 'high', priority: 3 }, function* () {
    yield* rtos.delay(1);
    yield* lock.take(FOREVER);
    yield* rtos.work(200);
    yield* rtos.currentTask.suspend();
  });
  yield* rtos.createTask({ name: 'low', priority: 1 }, function* () {
    yield* lock.take();
    yield* rtos.work(1500);
    yield* lock.give();
    yield* rtos.work(300);
    yield* rtos.currentTask.delete();
  });
});

describe('buildTimeline', () => {
  it('tells the story of each task', () => {
    const { story, arrows, timeline } = draw(inversion);
    expect(story('main')).toEqual(['0-0 running']);
    expect(story('high')).toEqual([
      '0-0 running',
      '0-1000 blocked: delay',
      '1000-1000 running',
      '1000-1500 blocked: receive from lock',
      '1500-1700 running',
      '1700-4000 suspended',
    ]);
    expect(story('low')).toEqual([
      '0-1000 running',
      '1000-1500 running at inherited priority 3',
      '1500-1500 running',
      '1500-1700 ready',
      '1700-2000 running',
    ]);
    expect(arrows).toEqual([['low', 'high', 'signalled', 1500, 1500, 1500]]);
    expect(cpuLoadBetween(timeline.cpu, 1500, 3500)).toBe(0.25);
    expect(rowsOf(timeline.cpuLoad, 'at', 'value')).toEqual([
      [0, 1],
      [2000, 0],
    ]);
  });

  it('starts a ring buffer in the state that it had, with no made-up arrows', () => {
    const { trace } = draw(inversion);
    const { story, arrows } = draw(inversion, { keepLast: trace.length - trace.indexAt(1200) - 1 });
    expect(story('main')).toEqual([]);
    expect(story('high').slice(0, 2)).toEqual(['1000-1500 blocked: receive from lock', '1500-1700 running']);
    expect(story('low')[0]).toBe('1000-1500 running at inherited priority 3');
    expect(arrows).toHaveLength(1);
  });

  it('shows nesting, latency, lost arrivals, skipped ticks and what is held off', () => {
    const { lane, timeline } = draw(
      smallDesign(9500, function* (rtos) {
        rtos.attachInterrupt({ name: 'slow', irq: 1, priority: 0xc0, at: [100, 150] }, () => rtos.work(100));
        rtos.attachInterrupt({ name: 'fast', irq: 2, priority: 0x20, at: [350] }, () => rtos.work(10));
        yield* rtos.createTask({ name: 'masker', priority: 1 }, function* () {
          yield* rtos.enterCritical();
          yield* rtos.work(200);
          yield* rtos.enterCritical();
          yield* rtos.work(100);
          yield* rtos.exitCritical();
          yield* rtos.exitCritical();
          yield* rtos.suspendAll();
          yield* rtos.work(50);
          yield* rtos.resumeAll();
          yield* rtos.delay(100);
        });
      }),
    );
    expect(rowsOf(lane('slow').spans, 'start', 'end', 'depth', 'pendedAt')).toEqual([[300, 410, 0, 100]]);
    expect(rowsOf(lane('fast').spans, 'start', 'end', 'depth', 'pendedAt')).toEqual([[350, 360, 1, 350]]);
    expect([lane('slow').priority, lane('PendSV').priority]).toEqual([0xc0, 0xf0]);
    expect([...lane('slow').lost.at]).toEqual([150]);
    expect(rowsOf(lane('SysTick').spans, 'start', 'end', 'count')).toEqual([[1000, 9000, 9]]);
    expect(rowsOf(lane('PendSV').spans, 'start', 'end')).toEqual([[460, 460]]);
    expect(rowsOf(timeline.masked, 'start', 'end', 'level', 'global')).toEqual([[0, 300, 80, 0]]);
    expect(rowsOf(timeline.schedulerSuspended, 'start', 'end')).toEqual([[410, 460]]);
  });

  it('gives a wake-up that a locked queue put off to the handler that sent', () => {
    const design = smallDesign(
      900,
      function* (rtos) {
        const bytes = yield* createQueue(rtos, { length: 2, itemSize: 1 });
        rtos.attachInterrupt({ name: 'uart', irq: 1, priority: 0xc0, at: [150] }, () => bytes.sendFromISR(1));
        for (const name of ['second', 'first']) {
          yield* rtos.createTask({ name, priority: 1 }, function* () {
            yield* bytes.receive(FOREVER);
            yield* rtos.delay(10);
          });
        }
      },
      { costs: { queueBlock: 100 } },
    );
    expect(draw(design).arrows).toEqual([['uart', 'first', 'signalled', 150, 200, 200]]);
  });

  it('draws one arrow for a wake-up that waited for the scheduler to be resumed', () => {
    const design = smallDesign(900, function* (rtos) {
      const done = yield* createBinarySemaphore(rtos);
      rtos.attachInterrupt({ name: 'dma', irq: 1, priority: 0xc0, at: [150] }, () => done.giveFromISR());
      yield* rtos.createTask({ name: 'waiter', priority: 2 }, function* () {
        for (;;) yield* done.take(FOREVER);
      });
      yield* rtos.createTask({ name: 'hog', priority: 1 }, function* () {
        yield* rtos.suspendAll();
        yield* rtos.work(400);
        yield* rtos.resumeAll();
        yield* rtos.delay(10);
      });
    });
    expect(draw(design).arrows).toEqual([['dma', 'waiter', 'signalled', 150, 150, 400]]);
  });

  it('is plain data', () => {
    const { timeline } = draw(tour);
    expect(structuredClone(timeline)).toEqual(timeline);
  });

  it('agrees with the state at any time, in random designs and their ring buffers', () => {
    fc.assert(
      fc.property(randomPlans, fc.constantFrom(undefined, 300), (plan, keepLast) => {
        const { trace, timeline } = draw(designOf(plan), { keepLast });
        for (let time = trace.start; time < trace.end; time += 1237) {
          const state = trace.stateAt(time);
          const tasks = timeline.tasks.slice(1).flatMap(({ id, spans }) => {
            const row = spanAt(spans, time);
            return row < 0
              ? []
              : [
                  [
                    id,
                    TASK_STATES[spans.state[row]],
                    spans.priority[row],
                    WAIT_REASONS[spans.reason[row]],
                    spans.object[row],
                  ],
                ];
          });
          const handlers = [];
          for (const { id, spans } of timeline.interrupts) {
            const row = spanAt(spans, time);
            if (row >= 0 && spans.count[row] === 1) handlers[spans.depth[row]] = id;
          }
          const levels = new Map(timeline.objects.map(({ id, level }) => [id, valueAt(level, time)]));
          const free = state.heap.freeBlocks.map(({ size }) => size);
          const freeBytes = free.reduce((sum, size) => sum + size, 0);
          expect({
            tasks: tasks.sort(([a], [b]) => a - b),
            handlers,
            actor: timeline.cpu.actor[spanAt(timeline.cpu, time)],
            masked: spanAt(timeline.masked, time) >= 0,
            suspended: spanAt(timeline.schedulerSuspended, time) >= 0,
            levels: state.objects.map(({ id }) => levels.get(id)),
            heap: [valueAt(timeline.heap.freeBytes, time), valueAt(timeline.heap.fragmentation, time)],
          }).toEqual({
            tasks: state.tasks.map(({ id, state, priority, wait }) => [
              id,
              state,
              priority,
              wait?.reason,
              wait?.object ?? 0,
            ]),
            handlers: state.handlers,
            actor: state.handlers.at(-1) ?? state.thread,
            masked: state.mask.level > 0 || state.mask.global,
            suspended: state.schedulerSuspension > 0,
            levels: state.objects.map(({ level }) => level),
            heap: [freeBytes, freeBytes && 1 - Math.max(...free) / freeBytes],
          });
        }
      }),
      { numRuns: 60 },
    );
  });
});
