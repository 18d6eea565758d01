import { createSystem } from '@rtos/system';
import { expect, test } from 'vitest';
import { recordings } from '../../../../tooling/test/recordings';
import { CASES, TRACE } from '../../fixtures/call-cases';
import { callLog, scenarioDesign } from '../index';
import { CALLS } from './index';

const linesOf = (text) => text.trim().split(/\n\s*/);
const callIn = (line) => /(\w+)\(/.exec(line)?.[1];

function scenarioOf({ config, test: body, device = 'work(0)', ...others }) {
  const texts = {
    main: 'xTaskCreate(test, "test", 128, NULL, 1, NULL)\n vTaskStartScheduler()',
    test: `${body}\n vTaskEndScheduler()`,
    device,
    ...others,
  };
  return {
    config: { configCPU_CLOCK_HZ: 1e6, ...config },
    interrupts: { device: { irq: 1, priority: 0xa0 } },
    functions: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, linesOf(text)])),
  };
}

const entriesOf = (log) => log.map((line) => line.split('\t').slice(2));

test.each(Object.entries(CASES))('%s', (_, description) => {
  const scenario = scenarioOf(description);
  const log = callLog(scenario);
  expect(entriesOf(log).slice(-2)).toEqual([['vTaskStartScheduler'], ['ends']]);
  for (const [owner, lines] of Object.entries(scenario.functions)) {
    const entries = entriesOf(
      log.filter((line) => line.includes(`\t${owner === 'adder' ? 'IDLE' : owner}\t`)),
    );
    let index = -1;
    for (const line of lines.filter((each) => callIn(each))) {
      const [name, expected] = [callIn(line), line.split('// = ')[1]];
      index = entries.findIndex(([what], at) => at > index && what === name);
      if (expected) expect(entries[index]?.slice(1).join(' '), line).toBe(expected);
    }
  }
});

test('a repeated statement follows its arguments, and a handle whose address is used again', () => {
  const scenario = scenarioOf({
    test: `for (;;)
      queue = xQueueCreate(1, 4)
      n = add(n, 1)
      xQueueSend(queue, 7, 0)
      xQueueReceive(queue, &item, 0)
      xQueueReceive(queue, &item, n)
      vQueueDelete(queue)
      work(n)`,
  });
  scenario.functions.test.pop();
  const log = callLog({ ...scenario, cycles: 7000 }).map((line) => line.split('\t'));
  const made = (name) => log.filter((fields) => fields[2] === name);
  expect(new Set(made('xQueueCreate').map((fields) => fields[3])).size).toBe(1);
  expect(made('xQueueSend').map(([at, , , result]) => `${at} ${result}`)).toEqual([
    '0 1',
    '1001 1',
    '3002 1',
    '6003 1',
  ]);
});

test('every call is made by a recording or by a case here', () => {
  const logs = [
    ...recordings.map(({ log }) => log),
    ...Object.values(CASES).map((each) => callLog(scenarioOf(each))),
  ];
  const returned = new Set(logs.flatMap(entriesOf).map(([what]) => what));
  // It never returns to its caller, and every case ends with it.
  expect(
    [...CALLS.values()]
      .filter(({ logs }) => logs !== 'never')
      .map(({ name }) => name)
      .filter((name) => !returned.has(name)),
  ).toEqual(['vTaskEndScheduler']);
});

function faultOf(description) {
  const system = createSystem(scenarioDesign(scenarioOf(description)));
  system.run();
  return `${system.fault?.code}: ${system.fault?.message}`;
}

test.each([
  [
    'q = xQueueCreate(1, 4)\n xQueueReceive(q, NULL, 0)',
    'xQueueReceive was given NULL to store an item of "q" in',
  ],
  [
    'q = xQueueCreate(1, 4)\n xQueueReceiveFromISR(q, 0, NULL)',
    'xQueueReceiveFromISR was given NULL to store',
  ],
  ['q = xQueueCreate(1, 4)\n xSemaphoreTake(q, 0)', 'which is not a semaphore'],
  ['s = xSemaphoreCreateBinary()\n xQueuePeekFromISR(s, &item)', 'no items to peek at'],
  ['g = xEventGroupCreate()\n xQueueSend(g, 1, 0)', 'which is an event group'],
  ['xTaskCheckForTimeOut(&timeout, &left)', 'which was never set'],
  ['configASSERT(0)', 'assertion'],
])('a fault: %s', (body, message) => expect(faultOf({ test: body })).toContain(message));

test('the queue calls work on a semaphore, with NULL for its item', () => {
  const log = callLog(
    scenarioOf({
      test: 's = xSemaphoreCreateCounting(1, 1)\n xQueuePeek(s, NULL, 0)\n xQueueReceive(s, NULL, 0)\n xQueuePeek(s, NULL, 0)',
    }),
  );
  expect(entriesOf(log).slice(3, 6).map(String)).toEqual(['xQueuePeek,1', 'xQueueReceive,1', 'xQueuePeek,0']);
});

test('the start-up and overflow hooks are functions with their C names', () => {
  const log = callLog(
    scenarioOf({
      config: {
        configUSE_TIMERS: 1,
        configUSE_DAEMON_TASK_STARTUP_HOOK: 1,
        configCHECK_FOR_STACK_OVERFLOW: 2,
      },
      test: 'useStack(1000)',
      vApplicationDaemonTaskStartupHook: 'work(5)',
      vApplicationStackOverflowHook: 'pcTaskGetName(xTask)',
    }),
  );
  expect(log.slice(2)).toEqual([
    '5\tTmr Svc\twork',
    '5\ttest\truns',
    '5\ttest\tpcTaskGetName\t"test"',
    '5\ttest\tfaults',
  ]);
});

test('a call that a setting turns off is refused as the file is read, by the name of that setting', () => {
  const run = (body, config) => () => callLog(scenarioOf({ test: body, config }));
  expect(run('xSemaphoreCreateMutexStatic(&buffer)')).toThrow('configSUPPORT_STATIC_ALLOCATION is 0');
  expect(run('vCoRoutineSchedule()')).toThrow('configUSE_CO_ROUTINES is 0');
  expect(run('ulTaskGetIdleRunTimeCounter()', { ...TRACE, INCLUDE_xTaskGetIdleTaskHandle: 0 })).toThrow(
    'INCLUDE_xTaskGetIdleTaskHandle is 0',
  );
});
