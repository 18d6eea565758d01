import { describe, expect, test } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';

const starved = (name) => `
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main:
    - xTaskCreate(hog, "hog", 128, NULL, 2, NULL)
    - xTaskCreate(hog, "${name}", 128, NULL, 1, NULL)
    - vTaskStartScheduler()
  hog:
    - for (;;)
    - work(700)
cycles: 50ms
`;

const { rtos } = useSandbox({
  'starved.yaml': starved('meek'),
  'range.yaml': `
functions:
  main:
    - xTaskCreate(ctl, "ctl", 128, NULL, 3, NULL)
    - vTaskStartScheduler()
  ctl:
    - for (;;)
    - vTaskDelayUntil(&last, 1)
    - work(7200, 144000)
cycles: 50ms
`,
  'wide.json': JSON.stringify({
    interrupts: { DMA2_Stream7_Transfer_Complete_IRQHandler: { irq: 1, priority: 160, every: '900ms' } },
    functions: {
      main: ['xTaskCreate(app, "a_long_name_123", 128, NULL, 1, NULL)', 'vTaskStartScheduler()'],
      app: ['useStack(100)', 'work(700000)', 'vTaskSuspend(NULL)'],
      DMA2_Stream7_Transfer_Complete_IRQHandler: ['work(10000)'],
    },
    cycles: '999s',
  }),
  'ctrl-c.ts': `import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';
export default defineSystem({ port: cortexM3(), heap: heap4(), duration: '100000s' }, function* (rtos) {
  yield* rtos.createTask({ name: 'app', priority: 1 }, function* () {
    yield* rtos.delay(rtos.ticksFromMs(0.5));
    process.kill(process.pid, 'SIGINT');
    for (;;) yield* rtos.delay(1);
  });
});
`,
  'escape.json': JSON.stringify({
    functions: {
      main: ['xTaskCreate(late, "a\x1b[2J", 128, NULL, 1, NULL)', 'vTaskStartScheduler()'],
      late: ['for (;;)', 'work(100000)', 'xTaskDelayUntil(&wake, 1)'],
    },
    cycles: '5ms',
  }),
});

describe('rtos run', () => {
  test('shows statistics and findings, and a warning alone is no failure', () => {
    const { stdout, status } = rtos('run priority-inversion');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^logger +1 +20\.0% +4\.000 +11\.000 +5\.000 +3$/m);
    expect(stdout).toMatch(/^ +response +1( +14\.000){4} +ms +1\.000 ms$/m);
    expect(stdout).toMatch(/^warning priority-inversion at 2\.000 ms, in task "radio"/m);
    expect(stdout).toMatch(/\n1 warning\.\n$/);
  });

  test('--json gives both as data', () => {
    const { findings, statistics, contextSwitches } = JSON.parse(rtos('run deadlock --json').stdout);
    expect(findings).toMatchObject([{ code: 'deadlock', severity: 'warning', count: 1 }]);
    expect(statistics).toMatchObject({ contextSwitches, mutexes: [{ takes: 2 }, { takes: 2 }] });
  });

  test('--strict fails on a warning, unless it is ignored', () => {
    expect(rtos('run deadlock --strict').status).toBe(1);
    expect(rtos('run deadlock --strict --log')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('warning deadlock'),
    });
    const { status, stdout } = rtos('run deadlock --strict --ignore deadlock --ignore zero-delay');
    expect(status).toBe(0);
    expect(stdout).toContain('No findings (ignoring deadlock, zero-delay).');
    expect(stdout).toContain('Left out:\n- deadlock, 1 time.\n- zero-delay matched nothing in this run.');
  });

  test('--starvation-limit sets how long is too long', () => {
    expect(rtos('run starved.yaml --strict').status).toBe(0);
    expect(rtos('run starved.yaml --starvation-limit 20ms').stdout).toContain(
      'warning starvation at 20.000 ms, in task "hog" (starved.yaml:10)',
    );
  });

  test('tables fit in 80 columns, with long names and in a long run', () => {
    const { stdout } = rtos('run wide.json');
    expect(stdout).toContain('headroom');
    expect(
      stdout
        .split('What this run')[0]
        .split('\n')
        .filter(({ length }) => length > 80),
    ).toEqual([]);
  });

  test('says that ranges took their least and the kernel no time, and --work chooses otherwise', () => {
    const report = (flags) => JSON.parse(rtos(`run range.yaml --json${flags}`).stdout);
    expect(report('')).toMatchObject({
      findings: [],
      notShown: [expect.stringContaining('took their least'), expect.stringContaining('had no cost')],
    });
    const most = report(' --work most');
    expect(most.findings).toMatchObject([{ code: 'deadline-miss' }]);
    expect(most.statistics.tasks[0].execution.min).toBe(144_000);
    const random = report(' --work random');
    expect(random.statistics.tasks[0].execution.histogram.length).toBeGreaterThan(10);
    expect(report(' --work random')).toEqual(random);
  });

  test('Ctrl-C reports what was found so far', () => {
    const { stdout, status } = rtos('run ctrl-c.ts');
    expect(status).toBe(130);
    expect(stdout).toMatch(/warning zero-delay[^]*It was stopped after .* of 100000\.000 s/);
  });

  test.each([
    ['--work all', 'least, most, random'],
    ['--ignore dedlock', 'Did you mean "deadlock"?'],
    ['--ignore dedlock --log', 'Did you mean "deadlock"?'],
    ['--starvation-limit 5', 'is not a duration'],
    ['--bare --strict', 'cannot go with --strict'],
  ])('%s is refused', (flags, message) => {
    expect(rtos(`run deadlock ${flags}`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('a name stays text', () => {
    const { stdout } = rtos('run escape.json');
    expect(stdout).toContain('in task "a\\x1b[2J"');
    expect(stdout).not.toContain('\x1b');
  });
});
