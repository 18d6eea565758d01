import { type SettingName, SETTINGS } from '@rtos/core';
import { CMSIS_PRIORITY_BITS, TICK_WIDTH } from '../setting-names';

const OTHER_SPELLINGS: Readonly<Partial<Record<SettingName, string>>> = {
  use16BitTicks: TICK_WIDTH,
  priorityBits: CMSIS_PRIORITY_BITS,
  includeDelayUntil: SETTINGS.includeDelayUntil.formerCName,
  includeGetMutexHolder: SETTINGS.includeGetMutexHolder.formerCName,
};

export const SETTING_NAMES = Object.keys(SETTINGS) as readonly SettingName[];

/** The names under which a header can give a setting. The first that it defines counts. */
export function spellingsOf(name: SettingName): string[] {
  const other = OTHER_SPELLINGS[name];
  return other === undefined ? [SETTINGS[name].cName] : [SETTINGS[name].cName, other];
}

/** Turns a value under one of those names into the value of the setting. */
export function normalised(spelling: string, value: number): number {
  if (spelling === TICK_WIDTH) return Number(value === 0);
  // 2 means the same as 1, without including stdio.h.
  if (spelling === SETTINGS.useStatsFormatting.cName) return Number(value > 0);
  // The kernel stores it in a TickType_t, and people write it as a step back from 0.
  if (spelling === SETTINGS.initialTickCount.cName) return value >>> 0;
  return Math.trunc(value);
}
