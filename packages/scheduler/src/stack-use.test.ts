import { expect, test } from 'vitest';
import { faultOf, inInterrupt, inTask } from '../../../tooling/test/kernel';

// Of 128 words, alignment takes 2 and a saved context 16.
const SPARE_WORDS = 110;

test(
  'the high-water mark is the least that was ever spare',
  inTask(function* (rtos) {
    const marks = [rtos.currentTask.stackHighWaterMark];
    for (const bytes of [80, 84, 8]) {
      yield* rtos.useStack(bytes);
      marks.push(rtos.currentTask.stackHighWaterMark);
    }
    expect(marks).toEqual([SPARE_WORDS, SPARE_WORDS - 20, SPARE_WORDS - 22, SPARE_WORDS - 22]);
  }),
);

test(
  'frames add up, and are given back',
  inTask(function* (rtos, system) {
    const used = () => system.inspect().tasks[0].stack.usedBytes;
    const deepest = yield* rtos.withStack(40, () =>
      rtos.withStack(80, function* () {
        yield* rtos.delay(1);
        return used();
      }),
    );
    expect([deepest, used(), rtos.currentTask.stackHighWaterMark]).toEqual([120, 0, SPARE_WORDS - 30]);
  }),
);

test('a stack overflows when the saved context no longer fits, and the depth that the fault gives is enough', () => {
  expect(faultOf((rtos) => rtos.useStack(4 * SPARE_WORDS))).toBe('no fault');
  const more = (rtos) => rtos.useStack(4 * SPARE_WORDS + 1);
  expect(faultOf(more)).toMatch(/^stack-overflow: .*at least 130 words/);
  expect(faultOf(more, { settings: { minimalStackSize: 130 } })).toBe('no fault');
});

test('the overflow hook is given the task, and the run stops when it returns', () => {
  const seen = [];
  const fault = faultOf(
    function* (rtos) {
      rtos.setHook('stackOverflow', function* (task) {
        seen.push(task.name, task.stackHighWaterMark);
      });
      yield* rtos.useStack(600);
    },
    { settings: { checkForStackOverflow: 2 } },
  );
  expect([seen, fault.split(':')[0]]).toEqual([['test', 0], 'stack-overflow']);
});

test('a stack too small for the initial frame overflows as the task is created', () => {
  expect(
    faultOf((rtos) => rtos.createTask({ name: 'tiny', priority: 0, stackDepth: 16 }, function* () {})),
  ).toMatch(/^stack-overflow: The stack of task "tiny"/);
});

test('an interrupt has no stack to declare', () => {
  expect(faultOf((rtos) => inInterrupt(rtos, () => rtos.useStack(8)))).toContain('outside a task');
});
