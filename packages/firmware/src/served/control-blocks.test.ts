import { expect, test } from 'vitest';
import { buildFixture, runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';

test.skipIf(lacks('arm-none-eabi-gcc'))("a queue set's control block has its own item size", () => {
  const { analysis, machine } = runElf(buildFixture('served/reused-block'));
  expect([machine.exitCode, analysis.findings]).toEqual([0, []]);
});
