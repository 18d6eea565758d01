import { encodeTrace, readTrace } from '@rtos/trace';
import { expect, it } from 'vitest';
import { eventsOf, tour, traceOf } from '../../../tooling/test/traces';
import { ACTIVITIES, buildTimeline, cpuLoadBetween, describeTaskSpan, readTimeline } from './index';

const [reset] = eventsOf(tour);
const timelineOf = (...events) =>
  buildTimeline(
    readTrace(encodeTrace([reset, ...events.map(([at, type, fields]) => ({ type, at, ...fields }))])),
  );
const stretchesOf = ({ start, end }) => Array.from(start, (from, row) => [from, end[row]]);

it('gives intervals that overlap a row each, and ends the one that is open with the run', () => {
  const name = { name: 'frame' };
  const { intervals } = timelineOf(
    [1, 'intervalStarted', name],
    [2, 'intervalStarted', name],
    [3, 'intervalEnded', name],
    [5, 'intervalEnded', { name: 'other' }],
  );
  expect(intervals.map(({ spans }) => stretchesOf(spans))).toEqual([[[1, 5]], [[2, 3]]]);
});

it('joins what is printed into lines, at the time of their first character', () => {
  const { console } = timelineOf(
    ...['he', 'llo\r\n\nwor', 'ld'].map((text, at) => [at, 'printed', { text }]),
  );
  expect([console.text, [...console.at]]).toEqual([
    ['hello', '', 'world'],
    [0, 1, 1],
  ]);
});

it('tells sleep and spinning from work, and counts only sleep as no load', () => {
  const { cpu } = timelineOf(
    [10, 'spun', { cycles: 20 }],
    [40, 'sleepChanged', { asleep: true }],
    [100, 'stopped', { reason: 'paused' }],
  );
  expect(Array.from(cpu.activity, (activity) => ACTIVITIES[activity])).toEqual([
    'working',
    'spinning',
    'working',
    'asleep',
  ]);
  expect(cpuLoadBetween(cpu, 0, 100)).toBe(0.4);
});

it('counts what passes between tasks, interrupts and objects', () => {
  const trace = traceOf(tour);
  const links = buildTimeline(trace).links.map((link) => ({
    ...link,
    from: trace.nameOf(link.from),
    to: trace.nameOf(link.to),
  }));
  const sends = [...trace.events()].filter(
    (event, index) =>
      event.type === 'sent' &&
      trace.nameOf(event.object) === 'bytes' &&
      trace.nameOf(trace.actorOf(index)) === 'uart',
  );
  expect(links.find(({ from, to }) => from === 'uart' && to === 'bytes')).toMatchObject({
    kind: 'send',
    count: sends.length,
  });
  expect(links.find(({ from, to }) => from === 'bytes' && to === 'parser').wakes).toBeGreaterThan(0);
});

it('says that a mutex is taken, given the kinds of the objects', () => {
  const spans = { state: [2], reason: [4], object: [7], priority: [1], basePriority: [1] };
  expect(
    describeTaskSpan(
      spans,
      0,
      () => 'spi',
      () => 'mutex',
    ),
  ).toBe('blocked: take spi');
});

it.each([undefined, 40])('is the same when it is built as the trace is read (keepLast %s)', (keepLast) => {
  const bytes = encodeTrace(eventsOf(tour), { keepLast });
  expect(readTimeline(bytes).timeline).toEqual(buildTimeline(readTrace(bytes)));
});
