import { isatty } from 'node:tty';
import type { System } from '@rtos/system';
import type { Progress } from '../terminal/progress';

/** A run that has been silent for this long gets a bar. */
const QUIET_MS = 1000;

export interface RunProgress {
  /** Between two slices of the run. */
  update(): Promise<void>;
  stop(): void;
}

/** Call it before anything that prints subscribes, so that the bar is gone when a line comes. */
export function followProgress(system: System): RunProgress | undefined {
  if (!isatty(2)) return undefined;
  const inMs = (cycles: number): number => Math.floor((1000 * cycles) / system.settings.cpuClockHz);
  let bar: Progress | undefined;
  let [quietSince, shownMs] = [performance.now(), 0];
  const stop = (): void => {
    bar?.stop();
    [bar, quietSince, shownMs] = [undefined, performance.now(), 0];
  };
  system.bus.handle({ printed: stop });
  return {
    stop,
    async update(): Promise<void> {
      if (performance.now() - quietSince < QUIET_MS) return;
      bar ??= (await import('../terminal/progress')).showProgress(inMs(system.duration), 'simulated ms');
      bar.advance(inMs(system.now) - shownMs);
      shownMs = inMs(system.now);
    },
  };
}
