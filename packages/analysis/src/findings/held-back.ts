import type { Cycles, WarningCode } from '@rtos/core';
import { type FindingLog, MOST_TIMES, type WarningDetails } from './log';

/** A warning that is put into words at once, and held back because what the design does next may excuse it. */
export class HeldWarning {
  count: number = 0;
  readonly times: Cycles[] = [];

  constructor(
    private readonly code: WarningCode,
    private readonly subject: string,
    private readonly details: WarningDetails,
  ) {}

  repeat(at: Cycles): void {
    if (this.count++ < MOST_TIMES) this.times.push(at);
  }

  /** Takes back the latest repeats. */
  excuse(count: number): void {
    this.count -= count;
    this.times.splice(this.count);
  }

  reportTo(log: FindingLog): void {
    if (this.count > 0) log.warn(this.code, this.subject, () => this.details, this);
  }
}
