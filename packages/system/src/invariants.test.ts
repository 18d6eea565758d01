import fc from 'fast-check';
import { expect, test } from 'vitest';
import { designOf, randomPlans } from '../../../tooling/test/random-designs';
import { createSystem } from './index';

const STEPS = 600;

function brokenInvariants({ tasks, lists, objects, thread }) {
  const { ready, delayed, overflow, suspended, terminating, pendingReady } = lists;
  const onStateLists = [...ready.flat(), ...delayed, ...overflow, ...suspended, ...terminating];
  const onWaitLists = [
    ...pendingReady,
    ...objects.flatMap(({ senders, receivers }) => [...senders, ...receivers]),
  ];
  const byId = new Map(tasks.map((task) => [task.id, task]));
  const wakeTicks = (list) => list.flatMap((id) => byId.get(id).wait?.wakeTick ?? []);
  const rises = (values) => values.every((value, index) => index === 0 || values[index - 1] <= value);
  const holds = {
    'each task is on exactly one state list':
      String(onStateLists.toSorted((a, b) => a - b)) === String([...byId.keys()]),
    'no task is on two wait lists': new Set(onWaitLists).size === onWaitLists.length,
    'a ready task is on the list of its priority': ready.every((ids, priority) =>
      ids.every((id) => byId.get(id).priority === priority),
    ),
    'the delayed lists are in order of waking': rises(wakeTicks(delayed)) && rises(wakeTicks(overflow)),
    'no priority is below its base': tasks.every(({ priority, basePriority }) => priority >= basePriority),
    'only the thread is running': tasks.every(({ id, state }) => (state === 'running') === (id === thread)),
  };
  return Object.keys(holds).filter((name) => !holds[name]);
}

test('the scheduler keeps its invariants at every step of random designs', () => {
  let switches = 0;
  fc.assert(
    fc.property(randomPlans, (plan) => {
      const system = createSystem(designOf(plan), { stepLimit: 5000 });
      for (let step = 0; step < STEPS && system.step() === 'paused'; step++) {
        expect(brokenInvariants(system.inspect())).toEqual([]);
      }
      switches += system.contextSwitches;
    }),
    { numRuns: 60 },
  );
  expect(switches).toBeGreaterThan(500);
});

test('a run ends in the same state whether it is watched, cut into slices or stepped', () => {
  fc.assert(
    fc.property(randomPlans, fc.integer({ min: 1, max: 3000 }), (plan, slice) => {
      const [plain, watched, sliced, stepped] = [0, 1, 2, 3].map(() =>
        createSystem(designOf(plan), { stepLimit: 5000 }),
      );
      plain.run();
      // Stepping takes more steps, and so would reach the limit sooner.
      fc.pre(plain.fault?.code !== 'time-stands-still');
      watched.bus.events$.subscribe(() => watched.now);
      watched.run();
      while (sliced.status === 'paused' && sliced.now < sliced.duration)
        sliced.runFor(Math.min(slice, sliced.duration - sliced.now));
      stepped.runUntil(() => false);
      for (const other of [watched, sliced, stepped]) {
        expect([other.inspect(), other.contextSwitches, other.fault?.code]).toEqual([
          plain.inspect(),
          plain.contextSwitches,
          plain.fault?.code,
        ]);
      }
    }),
    { numRuns: 60 },
  );
});
