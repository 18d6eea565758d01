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
  'escape.json': JSON.stringify({
    functions: {
      main: ['xTaskCreate(late, "a\x1b[2J", 128, NULL, 1, NULL)', 'vTaskStartScheduler()'],
      late: ['for (;;)', 'work(100000)', 'xTaskDelayUntil(&wake, 1)'],
    },
    cycles: '5ms',
  }),
});

describe('rtos run', () => {
  test('shows statistics and findings within 100 columns, and a warning alone is no failure', () => {
    const { stdout, status } = rtos('run priority-inversion');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^logger +1 +20\.0% +4 ms +11 ms +5 ms +0 +3 +-$/m);
    expect(stdout).toMatch(/^ +response +1 +14 ms +14 ms +14 ms +14 ms +1\.000 ms$/m);
    expect(stdout).toMatch(/^warning priority-inversion at 2\.000 ms, in task "radio"/m);
    expect(stdout).toMatch(/\n1 warning\.\n$/);
    // A line that names a file is as long as the path makes it.
    expect(stdout.split('\n').filter((line) => line.length > 100 && !line.includes('.yaml'))).toEqual([]);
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
  });

  test('--starvation-limit sets how long is too long', () => {
    expect(rtos('run starved.yaml --strict').status).toBe(0);
    expect(rtos('run starved.yaml --starvation-limit 20ms').stdout).toContain(
      'warning starvation at 20.000 ms, in task "hog" (starved.yaml:10)',
    );
  });

  test.each([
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
