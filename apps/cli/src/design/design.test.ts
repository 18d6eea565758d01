import { expect, test } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';

const calling = (statement: string) => `import { cortexM3, defineSystem } from '@rtos/design';
export default defineSystem({ port: cortexM3(), autoStart: false }, function* (rtos) {
  const spi = { *send() { yield* rtos.work('1ms'); } };
  ${statement};
});
`;

const { rtos } = useSandbox({
  'bare.ts': calling('spi.send()'),
  'no-star.ts': calling('yield spi.send()'),
  'right.ts': calling('yield* spi.send()'),
  'count.yaml': 'functions:\n  main: |\n    for (int n = 1; n < 3; n++) work(5);\n    mark("end");\n',
});

test.each([
  [
    'bare.ts',
    [
      {
        code: 'missing-yield-star',
        severity: 'warning',
        objects: ['send'],
        source: { file: expect.stringContaining('bare.ts'), line: 4 },
      },
    ],
  ],
  ['no-star.ts', [{ code: 'missing-yield-star' }]],
  ['right.ts', []],
])("a design's own generator, in %s", (file, findings) => {
  expect(JSON.parse(rtos(`run ${file} --json`).stdout).findings).toMatchObject(findings);
});

test('--watch puts a variable into the call log, with the marks', () => {
  expect(rtos('run count.yaml --log --watch n').stdout).toMatch(
    /^0\tmain\tlogValue\t"n"\t1\n[^]*10\tmain\tmark\t"end"/,
  );
  expect(rtos('run right.ts --watch n')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('rtos.logValue'),
  });
});
