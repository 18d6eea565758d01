import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { recordings } from '../../../../tooling/test/recordings';
import { useSandbox } from '../../fixtures/sandbox';

const moduleOf = (task: string) => `import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { defineSystem } from '@rtos/system';
export default defineSystem({ port: cortexM3(), heap: heap4({ size: 4096 }), duration: '5ms' }, function* (rtos) {
  yield* rtos.createTask({ name: 'only', priority: 1 }, function* () {
    ${task}
  });
});
`;
const SOUND = moduleOf('for (;;) { console.log("hello"); yield* rtos.delay(2); }');
const [sound, faulty] = ['isr-too-urgent-mended', 'isr-too-urgent'].map((wanted) =>
  recordings.find(({ name }) => name === wanted),
);

const { rtos, folder } = useSandbox({
  'sound.json': JSON.stringify(sound.scenario, null, 2),
  'faulty.json': JSON.stringify(faulty.scenario, null, 2),
  'typo.yaml': 'functions:\n  main:\n    - vTaskDelai(1)\n',
  'escape.yaml':
    'functions:\n  main:\n    - xTaskCreate(t, "a\x1b[2Jb", 128, NULL, 1, NULL)\n    - vTaskStartScheduler()\n  t: [work(5)]\n',
  'sound.ts': SOUND,
  'sound.js': SOUND,
  'utf-16.ts': Buffer.from(`\ufeff${SOUND}`, 'utf16le'),
  'esm/package.json': '{ "type": "module" }',
  'esm/sound.js': SOUND,
  'esm/split.ts': "export { default } from './sound.js';",
  'throws.ts': moduleOf('yield* rtos.work(1); JSON.parse("{");'),
  'no-star.ts': moduleOf('for (;;) rtos.delay(1);'),
  'stuck.ts': moduleOf('yield* rtos.delay(1); for (;;);'),
  'busy.ts': moduleOf(
    'for (const end = Date.now() + 4000; Date.now() < end; ) yield* rtos.work(1); yield* rtos.currentTask.delete();',
  ),
  'stuck-loading.ts': '\nfor (;;);',
  'never.ts': 'await new Promise(() => {});',
  'syntax.ts': '\nconst a = ;',
  'no-design.ts': 'export const a = 1;',
  'bad-module.ts': "import { heap4 } from '@rtos/heap4';\nheap4();",
  'bad-export.ts': "import { createQueue } from '@rtos/system';\ncreateQueue();",
  'my-port.ts':
    "import { genericPort } from '@rtos/port-generic';\nexport const mine = () => ({ ...genericPort(), name: 'mine' });",
  'node_modules/their-heap/package.json':
    '{ "name": "their-heap", "type": "module", "exports": "./index.js" }',
  'node_modules/their-heap/index.js':
    "import { heap2 } from '@rtos/heap-2';\nexport default { ...heap2(), name: 'theirs' };",
});
const summary = (commandLine: string) => JSON.parse(rtos(`run ${commandLine} --json`).stdout);

describe('output', () => {
  test('a plain run has a timeline, and each task with its share', () => {
    const { stdout, status } = rtos('run sound.json');
    expect(stdout).toMatch(/^handler +│.*[▁-█].*│$/m);
    expect(stdout).toMatch(/^handler +2 +2\.0%/m);
    expect(status).toBe(0);
  });

  test('--log is the call log alone, and a fault makes the exit code 1', () => {
    expect(rtos('run sound.json --log')).toMatchObject({ stdout: `${sound.log.join('\n')}\n`, status: 0 });
    expect(rtos('run faulty.json --log')).toMatchObject({
      stdout: `${faulty.log.join('\n')}\n`,
      status: 1,
      stderr: expect.stringContaining('isr-priority'),
    });
  });

  test('--json has the figures and the findings, bare or not', () => {
    expect(summary('sound.json')).toMatchObject({
      cycles: 10_000,
      contextSwitches: 6,
      findings: [],
      outcome: 'ended',
    });
    expect(summary('faulty.json --bare')).toMatchObject({
      cycles: 1300,
      findings: [{ code: 'isr-priority', source: { file: 'faulty.json' } }],
    });
  });

  test.each([
    ['2ms', 2000],
    ['30us', 30],
    ['3ticks', 3000],
    ['7cycles', 7],
    ['2s', 2e6],
  ])('--for %s', (time, cycles) => {
    expect(summary(`sound.json --for ${time}`).cycles).toBe(cycles);
  });

  test.each(['', ' --log'])('a name cannot steer the terminal (run%s)', (flag) => {
    const { stdout, stderr } = rtos(`run escape.yaml${flag}`);
    expect(stdout).toContain('a\\x1b[2Jb');
    expect(stdout + stderr).not.toContain('\x1b');
  });
});

describe('modules', () => {
  test.each(['sound.ts', 'sound.js', 'utf-16.ts', 'esm/sound.js', 'esm/split.ts'])(
    '%s runs with nothing installed, and what it prints stays out of the JSON',
    (file) => {
      expect(summary(file)).toMatchObject({ cycles: 360_000, contextSwitches: 6, findings: [] });
    },
  );

  test.each([
    ['throws.ts', 'assertion'],
    ['no-star.ts', 'missing-yield-star'],
    ['stuck.ts --watchdog 3', 'time-stands-still'],
  ])('%s is the fault %s, at its line', (commandLine, code) => {
    const { stdout, stderr, status } = rtos(`run ${commandLine} --json`);
    expect([JSON.parse(stdout).findings, stderr, status]).toMatchObject([
      [{ code, who: { name: 'only' }, source: { line: 6 } }],
      '',
      1,
    ]);
  });

  test('the watchdog leaves a long run alone while it makes steps', () => {
    expect(summary('busy.ts --watchdog 3 --for 1000s --bare').findings).toEqual([]);
  });
});

describe('plug-ins', () => {
  test('--heap keeps the size that the design gave', () => {
    const { heap, statistics } = summary('sound.ts --heap 2');
    expect([heap, statistics.heap.totalBytes]).toEqual(['heap_2', 4096]);
  });

  test.each([
    ['--port cortex-m0', { port: 'cortex-m0' }],
    ['--port generic-avr', { port: 'generic-avr' }],
    ['--port @rtos/port-cortex-m0', { port: 'cortex-m0' }],
    ['--port ./my-port.ts', { port: 'mine' }],
    ['--heap heap_5', { heap: 'heap_5' }],
    ['--heap their-heap', { heap: 'theirs' }],
  ])('%s', (option, expected) => {
    // A Cortex-M0 has fewer priority bits than the design was written for.
    expect(summary(`sound.json ${option} --ignore priority-bits`)).toMatchObject({
      ...expected,
      contextSwitches: 6,
      findings: [],
    });
  });
});

test.each([
  ['run typo.yaml', 'typo.yaml:3: There is no call "vTaskDelai". Did you mean "vTaskDelay"?'],
  ['run absent.yaml', 'absent.yaml: Cannot read it: there is no such file'],
  ['run ./esm', 'it is a folder'],
  ['run deferred-interupt', 'Did you mean "deferred-interrupt"?'],
  ['run sound.json --for 5', '"5" is not a duration'],
  ['run sound.json --port cortex-m4', 'Did you mean "cortex-m3"?'],
  ['run sound.json --heap 6', 'The built-in ones are 1 to 5'],
  ['run sound.json --heap ./no-design.ts', 'It offers no heap'],
  ['run sound.json --log --json', 'cannot go with --json'],
  ['run sound.json --jsno', 'Did you mean --json?'],
  ['run syntax.ts', 'syntax.ts:2: This is not valid code'],
  ['run never.ts', 'never.ts: As it loads, it awaits a promise that nothing will settle.'],
  ['run no-design.ts', 'no design as its default export'],
  ['run bad-module.ts', 'Did you mean "@rtos/heap-4"?'],
  ['run bad-export.ts', 'bad-export.ts:2: @rtos/system has no export "createQueue". It is in @rtos/design.'],
  ['run stuck-loading.ts --watchdog 3', 'stuck-loading.ts:2: It was still loading'],
  ['examples nothing', 'There is no example "nothing"'],
])('rtos %s is refused', (commandLine, message) => {
  const { stdout, stderr, status } = rtos(commandLine);
  expect([stdout, stderr, status]).toEqual(['', expect.stringContaining(message), 2]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('examples', () => {
  const MISTAKES = {
    deadlock: ['deadlock'],
    'priority-inversion': ['priority-inversion'],
    'sensor-node': ['deadline-miss'],
    'task-churn-heap-2': ['fragmentation'],
  };
  const files = readdirSync(new URL('../../examples', import.meta.url)).filter((file) =>
    /(?<!\.test)\.(ts|yaml)$/.test(file),
  );

  test.each(files.map((file) => file.replace(/\.\w+$/, '')))(
    '%s is listed, and has just the findings that it is about',
    (name) => {
      expect(rtos('examples').stdout).toMatch(new RegExp(`^${name} +(yaml|ts) +\\w`, 'm'));
      expect(summary(name).findings.map(({ code }) => code)).toEqual(MISTAKES[name] ?? []);
    },
  );

  test('in real time, typed keys reach the console task', () => {
    const { stdout, status } = rtos('run console --realtime', 'taskz\x7fs\nquit\n');
    expect([stdout, status]).toEqual([expect.stringContaining('shell: running\nIDLE: ready'), 0]);
  });

  test('pacing a run to the wall clock does not change it', () => {
    expect(rtos('run deferred-interrupt --log --realtime').stdout).toBe(
      rtos('run deferred-interrupt --log').stdout,
    );
  });
});

describe('rtos init', () => {
  test('its scenario is sound, and has a schema beside it', () => {
    expect(rtos('init fresh').status).toBe(0);
    expect(rtos('run fresh/design.yaml --strict').status).toBe(0);
    expect(readFileSync(join(folder, 'fresh/scenario.schema.json'), 'utf8')).toBe(rtos('schema').stdout);
  });

  test('it writes nothing where it would write over a file', () => {
    writeFileSync(join(folder, 'esm/design.yaml'), 'mine');
    expect(rtos('init esm')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already has design.yaml'),
    });
    expect(readFileSync(join(folder, 'esm/design.yaml'), 'utf8')).toBe('mine');
    expect(readdirSync(join(folder, 'esm'))).not.toContain('scenario.schema.json');
  });
});
