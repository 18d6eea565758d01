import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { readTrace } from '@rtos/trace';
import { expect, test } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';

/** `onHit` runs if the pulse lands in one cycle of 100,000. */
const moduleOf = (onHit: string) => `import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';
export default defineSystem({ port: cortexM3(), heap: heap4(), duration: '2ms' }, function* (rtos) {
  let isOpen = false, isHit = false;
  console.log('hello');
  rtos.attachInterrupt({ name: 'pulse', irq: 1, priority: 0xa0, at: [10], jitter: 100000 }, function* () { isHit = isOpen; });
  yield* rtos.createTask({ name: 'only', priority: 1 }, function* () {
    yield* rtos.work(31000);
    isOpen = true;
    yield* rtos.work(1);
    isOpen = false;
    if (isHit) ${onHit};
    yield* rtos.delay(100);
  });
});
`;

const { rtos, folder } = useSandbox({
  'throws.ts': moduleOf('yield* rtos.assert(false)'),
  'stuck.ts': moduleOf('for (;;)'),
  'exits.ts': moduleOf('process.exit(0)'),
  'interrupts.ts': `import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';
let runs = 0;
export default defineSystem({ port: cortexM3(), heap: heap4(), duration: '2ms' }, function* (rtos) {
  if (++runs === 30) process.kill(process.pid, 'SIGINT');
  yield* rtos.createTask({ name: 'job', priority: 1, deadline: 200 }, function* () {
    yield* rtos.work(100, 300);
    yield* rtos.delay(100);
  });
});
`,
  'slow.h':
    '#define configCPU_CLOCK_HZ 500000\n#define configTICK_RATE_HZ 1000\n#define INCLUDE_vTaskDelay 1\n',
  'late.yaml': `config: { configCPU_CLOCK_HZ: 1000000 }
deadlines: { job: 1700 }
interrupts: { dma: { irq: 1, priority: 0xc0, every: 4100, jitter: 3000 } }
functions:
  main: ['xTaskCreate(job, "job", 128, NULL, 1, NULL)', vTaskStartScheduler()]
  job: [for (;;), 'work(1000, 1500)', vTaskDelay(9)]
  dma: [work(300)]
cycles: 30ms
`,
});
const result = (commandLine: string) => JSON.parse(rtos(`${commandLine} --json`).stdout);

test.each(['lost-update', 'two-interrupts', 'throws.ts'])(
  '%s fails, and the printed command repeats it',
  (name) => {
    const { stdout, status } = rtos(`explore ${name}`);
    const [heading] = /^fault assertion .*/m.exec(stdout);
    const [, command] = /^ +rtos (run .* --replay \S+)$/m.exec(stdout);
    expect(status).toBe(1);
    expect(stdout).not.toContain('hello');
    expect(rtos(command)).toMatchObject({ status: 1, stdout: expect.stringContaining(heading) });
  },
);

test.each(['two-interrupts', 'late.yaml --runs 150 --tick-phase'])(
  '%s gives one result on any number of workers',
  (words) => {
    expect(result(`explore ${words} --workers 3`)).toEqual(result(`explore ${words} --workers 1`));
  },
);

test('without a failure it says how much was tried, and claims no proof', () => {
  const { stdout, status } = rtos('explore late.yaml --runs 100 --shard 2/2');
  expect(stdout).toMatch(
    /No failure in 50 runs, .*shard 2\/2.* 1 warning would fail with --strict.\nThat is no proof/,
  );
  expect(stdout).toMatch(/^job +1.\d+ ms +1.800 ms +v1-/m);
  expect(status).toBe(0);
});

test('--strict fails on a warning, unless it is ignored', () => {
  expect(rtos('explore late.yaml --runs 100 --strict').status).toBe(1);
  expect(rtos('explore late.yaml --runs 100 --strict --ignore deadline-miss').status).toBe(0);
});

test('a header applies to every run, and is part of the command that repeats one', () => {
  const { cpuClockHz, worstResponses } = result('explore late.yaml --runs 50 --config slow.h');
  const [{ command, cycles }] = worstResponses;
  expect(cpuClockHz).toBe(500_000);
  expect(result(command.replace('rtos ', '')).statistics.tasks[0].response.max).toBe(cycles);
});

test.each([
  ['stuck.ts --watchdog 3', 'time-stands-still'],
  ['exits.ts', 'assertion'],
])('%s is the fault %s, with its token', (words, code) => {
  expect(result(`explore ${words}`).findings).toMatchObject([{ code, departures: [{ cycles: 30_991 }] }]);
});

test('Ctrl-C reports what was found so far', async () => {
  const cli = fileURLToPath(new URL('../../dist/rtos.js', import.meta.url));
  const words = ['explore', 'interrupts.ts', '--runs', '1000000', '--workers', '1', '--json'];
  const child = spawn(process.execPath, [cli, ...words], { cwd: folder });
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, findings: [{ code: 'deadline-miss' }] });
  expect(status).toBe(130);
});

test('a replay can be traced', () => {
  const [{ token, at }] = result('explore lost-update').findings;
  expect(rtos(`run lost-update --replay ${token} --trace race.rtrace`).status).toBe(1);
  expect(readTrace(readFileSync(join(folder, 'race.rtrace'))).end).toBe(at);
});

test.each([
  ['explore lost-update --runs 0', '--runs'],
  ['explore lost-update --shard 3/2', 'I from 1 to N'],
  ['explore lost-update --ignore deadlok', 'Did you mean "deadlock"?'],
  ['explore lost-update --starvation-limit soon', '"soon" is not a duration'],
  ['explore absent.yaml', 'no such file'],
  ['run lost-update --replay v1-i.pulse.1.40901-f52', 'damaged'],
  ['run deadlock --replay v1-i.pulse.1.40901-f52y', 'does not fit this design'],
])('rtos %s is refused', (commandLine, message) => {
  expect(rtos(commandLine)).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining(message),
    status: 2,
  });
});
