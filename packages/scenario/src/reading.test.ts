import { readFileSync } from 'node:fs';
import { isInputError } from '@rtos/core';
import { createSystem } from '@rtos/system';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { callLog, logCalls, readScenario, SCENARIO_LIMITS, scenarioJsonSchema, swapHeap } from './index';

const SAMPLE = readFileSync(new URL('../fixtures/version-1.yaml', import.meta.url), 'utf8');

function logOf(content) {
  const lines = [];
  const system = createSystem(readScenario(content, 'a.yaml'), { stepLimit: 2000, duration: 3000 });
  const end = logCalls(system, (line) => lines.push(line.replaceAll('\t', ' ')));
  system.run();
  end();
  return lines;
}

function refusalOf(content) {
  try {
    createSystem(readScenario(content, 'a.yaml'));
  } catch (error) {
    if (isInputError(error)) return `${error.source?.file}:${error.source?.line}: ${error.message}`;
    throw error;
  }
}

const inMain = (...statements) =>
  `functions:\n  main:\n${statements.map((statement) => `    - ${statement}\n`).join('')}`;
const faultOf = (content) => {
  const system = createSystem(readScenario(content, 'a.yaml'), { stepLimit: 2000 });
  system.run();
  return system.fault;
};

describe('the format', () => {
  test('a file with every key and form runs', () => {
    expect(logOf(SAMPLE).filter((line) => /reader (add|xQueueReceive)|ends/.test(line))).toEqual([
      '510 reader xQueueReceive 1 42',
      '510 reader add 49',
      '1510 reader xQueueReceive 1 42',
      '1510 reader add 49',
      '2510 reader xQueueReceive 1 42',
      '2510 reader add 49',
      '3000 - ends',
    ]);
  });

  test.each(
    Object.entries({
      'as JSON': JSON.stringify(parse(SAMPLE), null, '\t'),
      'with CRLF': SAMPLE.replaceAll('\n', '\r\n'),
      'with a byte-order mark': `\ufeff${SAMPLE}`,
      'in UTF-16': Buffer.from(`\ufeff${SAMPLE}`, 'utf16le'),
      'in Latin-1': Buffer.from(`# Größe\n${SAMPLE}`, 'latin1'),
      'with blank lines': SAMPLE.replaceAll('\n', '\n\n'),
    }),
  )('it is the same %s', (_, content) => {
    expect(logOf(content)).toEqual(logOf(SAMPLE));
  });

  test('a name that the scenario sets is a global, even if a parameter has it too', () => {
    const functions = {
      main: ['pvParameters = 3', 'xTaskCreate(task, "t", 128, 9, 1, NULL)', 'vTaskStartScheduler()'],
      task: ['add(pvParameters, 0)', 'vTaskDelete(NULL)'],
    };
    expect(callLog({ functions, cycles: 10 })).toContain('0\tt\tadd\t3');
  });

  test('names that JavaScript objects have of their own are names like any other', () => {
    expect(logOf(inMain('constructor = 2', 'toString = add(constructor, 1)'))).toEqual([
      '0 main add 3',
      '0 - ends',
    ]);
    expect(refusalOf(inMain('valueOf()'))).toContain('There is no call "valueOf"');
  });

  test('a small item changes only the low bytes of its variable', () => {
    const log = logOf(
      inMain('q = xQueueCreate(1, 1)', 'xQueueSend(q, 0x1234, 0)', 'x = 0xff00', 'xQueueReceive(q, &x, 0)'),
    );
    expect(log).toContain(`0 main xQueueReceive 1 ${0xff34}`);
  });

  test('the JSON Schema beside the package is the current one', async () => {
    await expect(`${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../schema.json');
  });

  test('a swapped heap keeps the size and the place', () => {
    const regionsWith = (scheme) =>
      createSystem(swapHeap(readScenario(SAMPLE), scheme)).inspect().heap.regions;
    expect(regionsWith(2)).toEqual([{ address: 0x2000_0000, size: 8192 }]);
    expect(regionsWith(5).map(({ address }) => address)).toEqual([0x2000_0000, 0x2001_0000]);
  });
});

describe('bad input names the line and the cause', () => {
  test.each([
    [
      inMain('work(1)', 'xQueueRecieve(q, &x, 0)'),
      '4: There is no call "xQueueRecieve". Did you mean "xQueueReceive"?',
    ],
    [
      inMain('xQueueCreate(1)'),
      '3: xQueueCreate takes 2 arguments, and is given 1: xQueueCreate(length, itemSize).',
    ],
    [
      inMain('count = 1', 'work(cuont)'),
      '4: The variable "cuont" is read, but never set. Did you mean "count"?',
    ],
    [inMain('vTaskDelay(portMAXDELAY)'), 'Did you mean "portMAX_DELAY"?'],
    [
      inMain('xTaskCreate(man, "a", 128, NULL, 1, NULL)'),
      '3: There is no function "man". Did you mean "main"?',
    ],
    [
      inMain('q = 0', 'xQueueReceive(q, item, 0)'),
      '4: Argument 2 of xQueueReceive(queue, &item, wait) must be a variable to store in',
    ],
    [inMain('x = vTaskDelay(1)'), '3: vTaskDelay gives no result'],
    [inMain('pdTRUE = 0'), '3: pdTRUE is a constant'],
    [inMain('work(0x100000000)'), 'does not fit in 32 bits'],
    [inMain('work(09)'), '09 is not a number'],
    [inMain('for (i = 0; i < 3; i++)'), 'goes on the same line'],
    [
      inMain('xTaskCreate(main, "a: b", 1, NULL, 1, NULL)'),
      '3: functions.main[0] is a map, but must be one line of text',
    ],
    [
      inMain('t = xTimerCreate("t", 1, 0, 0, main)'),
      '3: xTimerCreate is not available, because configUSE_TIMERS is 0.',
    ],
    ['functions:\n  main: [add(1, 2)]', 'YAML splits at commas'],
    [
      'functions:\n  mian: []',
      '1: There is no function "main", which is what runs at reset. Is "mian" meant to be it?',
    ],
    ['function:\n  main: []', '1: There is no key "function" in a scenario. Did you mean "functions"?'],
    [
      `${inMain()}config:\n  configTICK_RATE: 100`,
      '4: The model has no setting "configTICK_RATE". Did you mean "configTICK_RATE_HZ"?',
    ],
    [`${inMain()}config:\n  TICK_RATE_HZ: 100`, 'Did you mean "configTICK_RATE_HZ"?'],
    [`${inMain()}config:\n  configMAX_PRIORITIES: 0`, '4: configMAX_PRIORITIES is 0, but must be'],
    [`${inMain()}port: cortex-m4f`, '3: There is no port "cortex-m4f". Did you mean'],
    [`${inMain()}heap: { scheme: 6 }`, '3: heap.scheme is 6, but must be 1, 2, 3, 4 or 5.'],
    [`${inMain()}heap:\n  regions: []`, '4: Only heap scheme 5 has regions.'],
    [`${inMain()}cycles: soon`, '3: "soon" is not a duration.'],
    [`${inMain()}interrupts:\n  uart: { irq: 1 }`, '4: Interrupt "uart" needs a handler of the same name.'],
    [`${inMain()}interrupts:\n  main: { at: [1] }`, '4: interrupts.main.irq is missing.'],
    [
      `${inMain()}interrupts:\n  main:\n    irq: 1\n    evry: 5`,
      '6: There is no key "evry" in interrupts.main. Did you mean "every"?',
    ],
    [`${inMain()}interrupts:\n  main:\n    irq: 1\n    every: 0`, '6: Interrupt "main" must have a period'],
    [`${inMain()}deadlines:\n  nobody: 1ms`, '4: No task is created with the name "nobody".'],
    [
      `${inMain()}  vApplicationTikHook: []`,
      '3: There is no hook "vApplicationTikHook". Did you mean "vApplicationTickHook"?',
    ],
    [`${inMain()}  main: []`, '3: "main" is given twice.'],
    ['{\n  "functions": {\n    "main": [\n      "wrk(1)"\n    ]\n  }\n}', '4: There is no call "wrk".'],
    ['functions:\n  main: [\n', 'This is not valid YAML'],
    [`My design\n\n${inMain()}`, '1: The scenario starts after this line.'],
    ['// Mine\n{ "functions": {} }', '1: The scenario starts after this line.'],
    [`about:\u00a0pasted\n${inMain()}`, '1: This line has a no-break'],
    [`${inMain()}heap: { scheme: "4" }`, 'Leave out the quotes.'],
    ['', 'This scenario is empty'],
    ['just some words', 'This is not a scenario'],
  ])('%j', (content, message) => {
    expect(refusalOf(content)).toMatch(/^a\.yaml:\d+: /);
    expect(refusalOf(content)).toContain(message);
  });

  test('a scenario that is an object has its path in place of a line', () => {
    expect(() => callLog({ functions: { main: ['work(1)', 'wrk(1)'] } })).toThrow(
      'functions.main[1]: There is no call',
    );
  });

  test.each([
    [inMain('q = 0', 'xQueueReset(q)'), 'null-handle', 'was given "q", which is still NULL'],
    [inMain('g = xEventGroupCreate()', 'xQueueReset(g)'), 'invalid-argument', '"g", which is an event group'],
    [inMain('q = xQueueCreate(10000, 4)', 'xQueueReset(q)'), 'null-handle', 'no memory to create it'],
    [inMain('for (;;)', 'x = 1'), 'time-stands-still', 'without a cycle being spent'],
  ])('%j is a fault of the run', (content, code, message) => {
    expect(faultOf(content)).toMatchObject({
      code,
      message: expect.stringContaining(message),
      source: { file: 'a.yaml', line: 4 },
    });
  });
});

describe('limits', () => {
  const laughs = [...'bcdefghi'].map(
    (name, index) => `${name}: &${name} [${Array(9).fill(`*${'abcdefgh'[index]}`)}]`,
  );

  test.each([
    ['size', '#'.repeat(SCENARIO_LIMITS.bytes + 1), 'at most 4 MiB'],
    ['brackets', '['.repeat(100_000), 'nested at most'],
    ['dashes', '- '.repeat(100_000), 'nested at most'],
    ['aliases', ['a: &a [1]', ...laughs].join('\n'), 'at most 2,000 times'],
    ['a statement', inMain(`work(${'1'.repeat(2000)})`), 'at most 1000 characters'],
  ])('%s', (_, content, message) => {
    expect(refusalOf(content)).toContain(message);
  });

  test('damaged text is run or refused, and nothing else', () => {
    const piece = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom(
        '\n',
        '\0',
        '- ',
        ': ',
        '&a ',
        '*a',
        '[',
        '{',
        '"',
        '0',
        '99999999999',
        '-1',
        'NULL',
        '!!binary ',
        '<<: ',
      ),
    );
    const damage = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(12), piece), {
      minLength: 1,
      maxLength: 3,
    });
    fc.assert(
      fc.property(damage, (edits) => {
        const text = edits.reduce(
          (sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut),
          SAMPLE,
        );
        if (refusalOf(text) === undefined) expect(logOf(text).at(-1)).toMatch(/(ends|faults)$/);
      }),
      { numRuns: 400 },
    );
  });
});
