import { ARM_LAYOUT, type ObjectSizes, objectSizes, type Settings } from '@rtos/core';
import type { HeaderWarning } from '../diagnostics';
import { type ConfigHeader, placeOf } from '../header';
import { attemptSettings, type HeaderSettings } from '../settings/from-header';
import { checkAssertions, checkBuild, checkContent } from './build';
import { checkCeiling, type InterruptFigures, interruptFigures } from './ceiling';
import type { Check } from './check';
import { checkModelled } from './not-modelled';
import { checkTick, type TickFigures, tickFigures } from './tick';

/** What a header means on a Cortex-M3, and what is wrong with it. */
export interface HeaderReview extends HeaderSettings {
  readonly tick: TickFigures;
  readonly interrupts: InterruptFigures;
  readonly sizes: ObjectSizes;
  /** Those from reading the header, and then those about its values. */
  readonly warnings: readonly HeaderWarning[];
}

const CHECKS: readonly Check[] = [
  checkContent,
  checkCeiling,
  checkTick,
  checkBuild,
  checkAssertions,
  checkModelled,
];

/** Works out what `rtos config` shows. Values that `settingsFromHeader` refuses are only warnings here. */
export function reviewHeader(header: ConfigHeader, design: Partial<Settings> = {}): HeaderReview {
  const { settings, assumptions, errors } = attemptSettings(header, design);
  const complaints = CHECKS.flatMap((check) => [...check(settings, header)]);
  return {
    settings,
    assumptions,
    tick: tickFigures(settings),
    interrupts: interruptFigures(settings),
    sizes: objectSizes(settings, ARM_LAYOUT),
    warnings: [
      ...header.warnings,
      ...errors,
      ...complaints.map(({ setting, ...warning }) => ({ ...warning, ...placeOf(header, setting) })),
    ],
  };
}
