import { describe, expect, test } from 'vitest';
import { inBlock, run } from '../fixtures/run';

const twoTasks = (first, second = first, rest = {}) =>
  JSON.stringify({
    functions: {
      main: 's = xSemaphoreCreateBinary(); xTaskCreate(a, "a", 128, NULL, 2, NULL); xTaskCreate(b, "b", 128, NULL, 1, NULL); vTaskStartScheduler();',
      a: first,
      b: second,
    },
    duration: '30ms',
    ...rest,
  });

describe('a global that two tasks use as a local', () => {
  const periodic = (type, period) =>
    `${type} last = xTaskGetTickCount(); for (;;) { vTaskDelayUntil(&last, ${period}); work(${period * 300}); }`;

  test('draws a warning once one has spoilt it for the other', () => {
    expect(run(twoTasks(periodic('', 1), periodic('', 10))).warnings[0]).toMatchObject({
      code: 'shared-variable',
      who: { name: 'b' },
      cause: { who: { name: 'a' } },
      objects: ['last', 'b', 'a'],
    });
  });

  test.each([
    ['locals', twoTasks(periodic('TickType_t', 1), periodic('TickType_t', 10))],
    ['a declared global', twoTasks(periodic('', 1), periodic('', 10), { globals: 'TickType_t last;' })],
    ['a counter', twoTasks('for (;;) { count++; vTaskDelay(1); }')],
    [
      'a flag that one resets',
      twoTasks('for (;;) { n = 1; vTaskDelay(2); work(n); }', 'for (;;) { n = 0; vTaskDelay(1); }'),
    ],
    [
      'one that is never spoilt',
      twoTasks('for (;;) { n = xTaskGetTickCount(); if (n) mark("x"); vTaskDelay(1); }'),
    ],
  ])('but not %s', (_, content) => {
    expect(run(content).warnings).toEqual([]);
  });
});

describe('marks and values', () => {
  const file = inBlock(
    'int n = -1; total = 0;\nmarkStart("job");\nwhile (n < 1) { total += 2; work(5); n++; }\nmarkEnd("job");',
  );

  test('reach the call log only when asked for', () => {
    expect(run(file).log).toEqual(['5 main work', '10 main work', '10 - ends']);
    expect(run(file, { marks: true }).log).toContain('10 main markEnd "job"');
  });

  test.each([
    ['n', [-1, 0, 1]],
    ['main.n', [-1, 0, 1]],
    ['*', [0, 2, 4]],
  ])('watching %s logs each change', (name, values) => {
    expect(run(file, { watch: [name] }).values).toEqual(values);
  });

  test('an unknown name is refused', () => {
    expect(() => run(file, { watch: ['totl'] })).toThrow('Did you mean "total"?');
  });
});

test.each([
  ['for (;;) { xSemaphoreTake(s, 9); xSemaphoreGive(s); }', ['s give a']],
  ['for (;;) xSemaphoreTake(s, 9);', ['s give']],
  ['copy = s; vTaskSuspend(NULL);', []],
])('who can give a semaphore, with %s', (code, users) => {
  expect(run(twoTasks(code, 'vTaskSuspend(NULL);')).users).toEqual(users);
});

test.each([
  ['config: { configUSE_TICKLESS_IDLE: 0 }', []],
  ['config: { configUSE_TICKLESS_IDLE: 1 }', ['ignored-option']],
  ['interrupts: { main: { irq: 1, level: 3 } }', []],
  ['interrupts: { main: { irq: 1, priority: 3 } }', ['priority-bits']],
  ['about: caf\xe9 # \xe9', []],
  ['  job: mark("\xe4\xe0\xf2");', ['guessed-encoding']],
])('%s has the warnings %j', (rest, codes) => {
  expect(run(Buffer.from(inBlock('work(1);', rest), 'latin1')).warnings.map(({ code }) => code)).toEqual(
    codes,
  );
});
