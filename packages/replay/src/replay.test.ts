import { isDeepStrictEqual } from 'node:util';
import { createSystem } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import { clearedHeap, eventsOf, senselessEvents, smallDesign, tour } from '../../../tooling/test/traces';
import { Replay } from './index';

/** Runs a design bit by bit, and compares the kernel with a replay, and with a replay of its recap, at each pause. */
function expectToFollow(design, advance, recapEvery = 5) {
  const system = createSystem(design, { stepLimit: 5000 });
  let replay = new Replay();
  system.bus.events$.subscribe((event) => replay.apply(event));
  for (let pause = 0; system.status === 'paused' && system.now < system.duration && pause < 3000; pause++) {
    advance(system);
    if (pause % recapEvery === 0) replay = new Replay(replay.recap());
    const [rebuilt, live] = [replay.state(), system.inspect()];
    if (!isDeepStrictEqual(rebuilt, live)) expect(rebuilt).toEqual(live);
  }
}

const step = (system) => system.step();

describe('the rebuilt state equals the live kernel', () => {
  it('at every step of a run with every type of event', () => {
    expectToFollow(tour, step, 1);
    expectToFollow(tour, step, Infinity);
    expectToFollow(clearedHeap, step);
  });

  it('after a task has waited for ever under a mask, which leaves it suspended', () => {
    const design = smallDesign(2000, function* (rtos) {
      yield* rtos.createTask({ name: 'stranded', priority: 1 }, function* () {
        yield* rtos.enterCritical();
        yield* rtos.takeNotification(Infinity);
        yield* rtos.exitCritical();
      });
    });
    expectToFollow(design, step);
    expect(new Replay(eventsOf(design)).state().tasks[0].state).toBe('suspended');
  });

  it('at every step of random designs', () => {
    fc.assert(
      fc.property(randomPlans, (plan) => expectToFollow(designOf(plan), step)),
      { numRuns: 12 },
    );
  });

  it('at any time in random designs, where quiet ticks are skipped', () => {
    fc.assert(
      fc.property(randomPlans, fc.integer({ min: 300, max: 7000 }), (plan, cycles) =>
        expectToFollow(designOf(plan), (system) => system.runFor(cycles), 2),
      ),
      { numRuns: 100 },
    );
  });
});

describe('Replay', () => {
  it('gives states that later events leave alone', () => {
    const replay = new Replay();
    const states = eventsOf(tour).map((event) => {
      replay.apply(event);
      return [replay.state(), structuredClone(replay.state())];
    });
    for (const [kept, copy] of states) expect(kept).toEqual(copy);
  });

  it('recaps the state between any two events, even inside a call', () => {
    const replay = new Replay();
    for (const event of eventsOf(tour)) {
      replay.apply(event);
      expect(new Replay(replay.recap()).state()).toEqual(replay.state());
    }
  });

  it('recaps a deleted task only while something names it', () => {
    const design = smallDesign(5000, function* (rtos) {
      for (const [name, bytes] of [
        ['leaker', 8],
        ['tidy', 0],
      ]) {
        yield* rtos.createTask({ name, priority: 1 }, function* () {
          if (bytes) yield* rtos.heap.allocate(bytes);
          yield* rtos.currentTask.delete();
        });
      }
    });
    const recap = new Replay(eventsOf(design)).recap();
    expect(recap.filter(({ type }) => type === 'taskCreated').map(({ name }) => name)).toEqual([
      'leaker',
      'IDLE',
    ]);
    expect(new Replay(recap).state().tasks.map(({ name }) => name)).toEqual(['IDLE']);
  });

  it('never lists a task twice, whatever the events', () => {
    fc.assert(
      fc.property(senselessEvents(eventsOf(tour)), (events) => {
        const replay = new Replay(events);
        for (const { lists } of [replay.state(), new Replay(replay.recap()).state()]) {
          const { pendingReady, ...stateLists } = lists;
          const listed = Object.values(stateLists).flat(2);
          expect(new Set(listed).size).toBe(listed.length);
        }
      }),
    );
  });

  it('says so when it joins a run too late', () => {
    expect(() => new Replay([{ type: 'schedulerStarted', at: 0 }])).toThrow(
      /must begin with the "reset" event/,
    );
  });
});
