import { setTimeout as sleep } from 'node:timers/promises';
import type { System } from '@rtos/system';

const SLICE_MS = 5;
/** The most that one slice makes up for, so that input is still heard when the model cannot keep up. */
const LONGEST_SLICE_SECONDS = 0.05;

/** Keeps a run in step with the wall clock, and hears input between slices. Ctrl-C ends it like the end of its time. */
export async function runInRealTime(system: System, afterSlice: () => void): Promise<void> {
  const { cpuClockHz } = system.settings;
  const startedAtMs = performance.now();
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  process.once('SIGINT', interrupt);
  const isFirmware = 'image' in system.design;
  // A board is wired up on the first cycle.
  if (isFirmware) system.runFor(Math.min(1, system.duration));
  const disconnect = isFirmware ? (await import('./keyboard')).connectKeyboard(system, interrupt) : undefined;
  do {
    const dueAt = Math.min(system.duration, ((performance.now() - startedAtMs) / 1000) * cpuClockHz);
    const behind = Math.max(0, Math.floor(dueAt) - system.now);
    const slice = Math.min(behind, Math.ceil(LONGEST_SLICE_SECONDS * cpuClockHz));
    system.runFor(slice);
    afterSlice();
    await sleep(slice < behind ? 0 : SLICE_MS);
  } while (system.status === 'paused' && system.now < system.duration && !interrupted);
  disconnect?.();
  process.off('SIGINT', interrupt);
}
