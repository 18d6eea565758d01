import { describe, expect, test } from 'vitest';
import { inBlock, refusalOf, run } from '../fixtures/run';

const SHOW = 'globals: |\n  #define show(x) logValue("x", x)\n';
const shownBy = (code, rest = '') => run(inBlock(code, rest + SHOW)).values;
const inList = (...items) => JSON.stringify({ functions: { main: items } }, null, 1);

describe('expressions follow C', () => {
  test.each([
    ['1 << 3 | 1', 9],
    ['tskIDLE_PRIORITY + 2', 2],
    ['10 / portTICK_PERIOD_MS', 10],
    ['sizeof(uint16_t) + sizeof(TickType_t) + sizeof(long long) + sizeof 1', 18],
    ['-1 < 1', 1],
    ['-1 < 1u', 0],
    ['-7 / 2', -3],
    ['-7 % 2', -1],
    ['-8 >> 1', -4],
    ['(uint8_t)200 + (uint8_t)100', 300],
    ['~(uint8_t)1', -2],
    ['(int8_t)0x80', -128],
    ['(bool)256', 1],
    ['0xffffffff + 1', 0],
    ['4294967295 + 1', 2 ** 32],
    ['1ull << 40', 2 ** 40],
    ['ULONG_MAX', 0xffffffff],
    ['errQUEUE_FULL == false && true', 1],
    ["'A' + '\\n' + 010 + 0b11", 86],
    ['0 ? 1u : -1', 0xffffffff],
    ['0 && 1 / 0', 0],
    ['xTaskCreate(main, "big", 60000, NULL, 1, NULL) < 0', 1],
  ])('%s is %d', (expression, value) => {
    expect(shownBy(`show(${expression});`)).toEqual([value]);
  });

  test('a mask of 32 bits under constants is unsigned', () => {
    expect(shownBy('show(~TOP);', 'constants: { TOP: 0x80000000 }\n')).toEqual([0x7fffffff]);
  });

  test('a division by zero gives 0 and a warning', () => {
    const { values, warnings } = run(inBlock('logValue("x", 10 / portTICK_PERIOD_MS);'), {
      settings: { tickRateHz: 2000 },
    });
    expect(values).toEqual([0]);
    expect(warnings).toMatchObject([
      { code: 'divide-by-zero', fix: 'Use pdMS_TO_TICKS.', source: { line: 3 } },
    ]);
  });

  test('TickType_t is as wide as the settings say, even when they change after the file is read', () => {
    const file = inBlock('TickType_t t = portMAX_DELAY;\nlogValue("x", sizeof t);\nlogValue("x", ++t);');
    expect(run(file, { settings: { use16BitTicks: true } }).values).toEqual([2, 0]);
  });
});

describe('statements follow C', () => {
  test.each([
    ['uint8_t n = 254; n++; show(n); n += 2; show(n); show(n--); show(--n);', [255, 1, 1, 255]],
    ['for (int i = 0; i < 9; i++) { if (i == 1) continue; else if (i == 3) break; show(i); }', [0, 2]],
    ['int n = 0; do show(n); while (++n < 2); while (n--) { show(n); }', [0, 1, 1, 0]],
    ['int a = 1; { int a = 2; show(a); } show(a); /* show(3); */ // show(4);', [2, 1]],
    [
      'for (int i = 0; i < 4; i++) switch (i) { case 0: show(7); case 1: show(8); break; default: show(9); continue; case 3:; }',
      [7, 8, 8, 9],
    ],
    ['typedef enum { A, B = 5, C } state_t; const state_t s = C; (void)s; show(s);', [6]],
    [
      'for (int i = 0; i < 2; i++) { static int kept = 5 > 1 ? 5 : 0; int fresh; show(kept++); show(fresh++); }',
      [5, 0, 6, 0],
    ],
    ['show(1); return; show(2);', [1]],
    [
      'int8_t in = -3, out; q = xQueueCreate(1, sizeof in); xQueueSend(q, (void *)&in, 0);\nif (xQueueReceive(q, &out, 0) == pdTRUE) show(out);',
      [-3],
    ],
  ])('%s', (code, values) => {
    expect(shownBy(code)).toEqual(values);
  });

  test('functions take arguments, give results, recurse and wait', () => {
    const rest = `  int fib(int n): |
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
  spin: |
    static uint8_t spin(uint32_t time)
    {
      work(time);
      return 0x101;
    }
`;
    const { values, log } = run(inBlock('show(fib(10)); show(spin(2ms));', rest + SHOW));
    expect(values).toEqual([55, 1]);
    expect(log).toEqual(['2000 main work', '2000 - ends']);
  });

  test('each task has its own locals, and its parameter under its own name', () => {
    const rest = `  void job(void *id): |
    uint32_t mine = (uint32_t)id * STEP;
    vTaskDelay(1);
    show(mine);
    vTaskDelete(NULL);
constants: { STEP: 4 + 6 }
duration: 3ms
`;
    const main =
      'for (int i = 1; i <= 2; i++) xTaskCreate(job, "job", 128, (void *)i, 1, NULL);\nvTaskStartScheduler();';
    expect(shownBy(main, rest).sort()).toEqual([10, 20]);
  });

  test('the items of a list are statements of the same language', () => {
    const items = [
      'BaseType_t n = 0',
      'for (;;)',
      'if (++n == 2) continue',
      'else if (n > 3) {',
      'return',
      '}',
      'logValue("n", n)',
    ];
    expect(run(inList(...items)).values).toEqual([1, 3]);
  });

  test('a list may use words of C, and newer constants, as its own names', () => {
    const items = ['long = 2', 'true = add(long, 1)', 'bool = true', 'if (bool) work(bool)'];
    expect(run(inList(...items)).log).toEqual(['0 main add 3', '3 main work', '3 - ends']);
  });

  test('strings have the escapes of C', () => {
    const { log } = run(inList(String.raw`mark("a\t\x41\101\"" "b")`), { marks: true });
    expect(log[0]).toBe(String.raw`0 main mark "a\tAA\"b"`);
  });

  test.each([
    ['while (!flag) {}\nflag = 1;', '', 'time-stands-still'],
    ['again();', '  again: again();', 'stack-overflow'],
    ['both(100);', '  both(int n): if (n) { both(n - 1); both(n - 1); }', 'time-stands-still'],
  ])('%j never ends, and is a fault', (code, rest, fault) => {
    expect(run(inBlock(code, rest)).fault.code).toBe(fault);
  });
});

describe('times', () => {
  const inTask = (code) => `functions:
  main: xTaskCreate(job, "job", 128, NULL, 1, NULL); vTaskStartScheduler();
  job: |
    ${code} mark("end"); vTaskEndScheduler();
  dma: mark("dma");
interrupts: { dma: { irq: 4, level: 5 } }
constants: { WAIT: 3ms }
`;

  test.each([
    ['work(20us);', 20],
    ['work(2 * 1.5ms + 1tick);', 4000],
    ['vTaskDelay(WAIT); work(WAIT);', 6000],
    ['TickType_t wait = 2ms; uint32_t busy = wait > 1ms ? 40 us : 0; vTaskDelay(wait); work(busy);', 2040],
    ['while (xTaskGetTickCount() < 4ms) vTaskDelay(1);', 4000],
  ])('%s takes %i cycles', (code, cycles) => {
    expect(run(inTask(code), { marks: true }).log).toContain(`${cycles} job mark "end"`);
  });

  test('raiseAfter takes an interrupt by name or number', () => {
    const { log } = run(inTask('raiseAfter(dma, 1ms, 2ms); raiseAfter(4, 5); work(3ms);'), { marks: true });
    expect(log.filter((line) => line.includes('enters'))).toEqual(['5 dma enters', '1000 dma enters']);
  });
});

describe('mistakes are named', () => {
  test.each(
    [
      [
        'int *p = &x;',
        '3: Cannot read `int *p = &x;`. A scenario has no pointers. For those, write the design in C: rtos run app.c.',
      ],
      ['x = 1;\n*x = 2;', '4: Cannot read `*x = 2;`. A scenario has no pointers.'],
      ['x = &y;', 'rtos run app.c'],
      ['uint8_t data[4];', 'no arrays'],
      ['frame.id = 1;', 'no structures'],
      ['struct frame f;', 'no structures'],
      ['Frame_t f;', 'no type "Frame_t"'],
      ['float gain = 1.5f;', 'no floating point'],
      ['goto end;', 'no goto'],
      ['#ifdef X', 'no other directive'],
      ['osDelay(5);', 'use vTaskDelay'],
      ['work(1)\nwork(2);', '3: Cannot read `work(1)`. It ends where ";" should be.'],
      ['if (1) {\nwork(1);', '3: Cannot read `if (1) {`. Its { is never closed.'],
      ['work(1); }', 'closes nothing'],
      ['/* work(1);', 'unclosed comment'],
      ['x = 1;\nx == 2;', '4: `x == 2;` does nothing.'],
      ['taskYIELD;', 'A call needs its brackets.'],
      ['break;', 'in no loop'],
      ['const int n = 1;\nn++;', '4: n is a constant'],
      ['int n, n;', 'declared twice'],
      ['int count;\ncuont = 1;', 'Did you mean "count"?'],
      ['{ int n = 1; }\nwork(n);', '4: The variable "n" is read, but never set.'],
      ['static int n = xTaskGetTickCount();', 'must be a constant'],
      ['x = main();', 'main gives no result'],
      ['main(1);', 'Name its parameters in its key'],
      ['raiseAfter(dma, 1);', '"dma" is none'],
      ['uint32_t wait = 5ms;\nvTaskDelay(wait);', '4: "wait" keeps a time in cycles'],
      ['x = pdMS_TO_TICKS(5ms);', 'in ticks or in cycles'],
      ['work(5000s);', 'more cycles than fit'],
      [`x = ${'('.repeat(500)}`, 'nested at most'],
      [`x = ${'1 + '.repeat(5000)}1;`, 'nested at most'],
      [
        `${[...Array(25).keys()].map((n) => `#define M${n} M${n + 1} M${n + 1}`).join('\n')}\nM0`,
        'expands to more',
      ],
    ].map(([code, message]) => [code.slice(0, 40), code, message]),
  )('%j', (_, code, message) => {
    expect(refusalOf(inBlock(code))).toContain(message);
  });

  test('all together, each once, in the order of their lines', () => {
    const code = 'int *p;\nif (p +) {\n  wrk(1);\n}\nvTaskDelay(pdMS_TO_TICKS(5);\nwork(p, cuont);';
    expect(refusalOf(inBlock(code, 'prot: cortex-m3\nheap: { scheme: 6 }')).match(/\d+(?=: )/g)).toEqual([
      '3',
      '4',
      '5',
      '7',
      '8',
      '9',
      '10',
    ]);
  });

  test.each([
    ['functions:\n  main:\n    - work(1', /It ends where "\)" should be\.$/],
    ['functions:\n  main:\n    - mark("rx #1")', /YAML takes " #" for the start of a comment/],
    ['functions:\n  main:\n    work(1); // one\n    work(2);', /YAML/],
    ['functions:\n  main: >\n    work(1); // one\n    work(2);', /write "main: \|"/],
    [inBlock('work(1);', 'cycles: 1\nduration: 2'), /Give one/],
    [inBlock('work(1);', 'globals: work(1);'), /Only declarations/],
    [inBlock('work(1);', 'allow:\n  - lost-event: uart\n  - dedlock'), /^6: .*Did you mean "deadlock"/],
  ])('%j', (content, message) => {
    expect(refusalOf(content)).toMatch(message);
  });
});
