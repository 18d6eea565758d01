import type { Duration } from '@rtos/core';
import { createSystem, type Design, type RunOptions } from '@rtos/system';
import { counted } from '@rtos/text';
import { analyse, type Analysis } from './analyse';
import { formatFinding } from './findings/format';
import type { AnalysisOptions } from './options';

export interface AssertOptions extends AnalysisOptions, RunOptions {
  /** The default is the design's own. */
  readonly duration?: Duration;
}

/**
 * Runs a design, and throws an error that shows the findings if there are any. It needs no particular test runner.
 *
 * @example test('the design is sound', () => void assertNoFindings(design, { duration: '2s' }));
 */
export function assertNoFindings(design: Design, options: AssertOptions = {}): Analysis {
  const system = createSystem(design, options);
  const analysis = analyse(system.bus, options);
  system.run();
  system.dispose();
  const { findings, cpuClockHz } = analysis;
  if (findings.length === 0) return analysis;
  const texts = findings.map((finding) => formatFinding(finding, { cpuClockHz }));
  throw new Error([`The run has ${counted(findings.length, 'finding')}:`, ...texts].join('\n\n'));
}
