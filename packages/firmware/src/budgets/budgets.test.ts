import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../../../tooling/test/tools';
import { type Budgets, loadFirmware, readBoard, summariseFirmware } from '../index';

let elf: Uint8Array;

function judged(budgets: Budgets) {
  const system = createSystem(loadFirmware(elf, { budgets }), { duration: '10ms' });
  const analysis = analyse(system.bus);
  system.run();
  return { results: summariseFirmware(system).budgets, findings: analysis.findings };
}

describe.skipIf(lacks('arm-none-eabi-gcc'))('budgets', () => {
  beforeAll(() => {
    ({ elf } = buildFirmware({ files: [join(import.meta.dirname, '../../fixtures/pipeline/main.c')] }));
  });

  test('are kept at exactly what the run takes, and broken by one less', () => {
    const generous = {
      load: '100%',
      stackHeadroom: { consumer: 0 },
      heap: 4096,
      maskedTime: '1s',
      functions: { smooth: '1s' },
    };
    const [load, headroom, heap, masked, smooth] = judged(generous).results.map(({ measured }) => measured);
    const tightenedBy = (step: number): Budgets => ({
      load: `${Math.ceil(100 * load) - step}%`,
      stackHeadroom: { consumer: headroom + step },
      heap: heap - step,
      maskedTime: masked - step,
      functions: { smooth: smooth - step },
    });
    expect(judged(tightenedBy(0))).toMatchObject({
      results: new Array(5).fill({ isKept: true }),
      findings: [],
    });

    const { results, findings } = judged(tightenedBy(1));
    expect(results).toMatchObject(new Array(5).fill({ isKept: false }));
    expect(findings).toMatchObject(new Array(5).fill({ code: 'over-budget' }));
    expect(findings).toContainEqual(
      expect.objectContaining({
        message: expect.stringContaining('masked for'),
        source: expect.objectContaining({ line: 20 }),
      }),
    );
  });

  test('one on what never ran is not kept', () => {
    const { results, findings } = judged({ load: { prodcer: '50%' }, functions: { Default_Handler: 100 } });
    expect(results).toMatchObject(new Array(2).fill({ measured: null, isKept: false }));
    expect(findings[0].message).toContain('Did you mean "producer"?');
  });

  test.each([
    ['load: 60', 'a share such as 60%'],
    ['load: 160%', 'from 0% to 100%'],
    ['maskedTime: soon', 'not a duration'],
    ['functions: { smoth: 5 }', 'Did you mean "smooth"?'],
    ['stackHeadrom: 5', 'stackHeadroom'],
  ])('a board file with %s is refused at that line', (line, message) => {
    expect(() => readBoard(`firmware: app.elf\nbudgets:\n  ${line}\n`, 'board.yaml', () => elf)).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(message),
        source: { file: 'board.yaml', line: 3 },
      }),
    );
  });
});
