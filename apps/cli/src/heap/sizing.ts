import { formatTime, type HeapScheme, InputError } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import type { Firmware } from '@rtos/firmware';
import { sizeForDesign, sizeForLog } from '@rtos/heap-lab';
import { createSystem, type System } from '@rtos/system';
import { wantsHeader } from '../config/options';
import { loadDesign, runsUserCode } from '../design/load';
import { DEFAULT_WATCHDOG_SECONDS } from '../design/options';
import { reportBadInput } from '../exit';
import { startWatchdog } from '../run/watchdog';
import { loadLog } from './log';
import { logText } from './log-report';
import type { LogCommandOptions } from './options';
import { ALL_HEAPS, chooseLayout, chooseSchemes } from './schemes';
import { type SizeReport, withProgress } from './size-report';

export async function sizeLog(file: string, options: LogCommandOptions): Promise<SizeReport> {
  if (options.for !== undefined)
    throw new InputError('--for applies to a design, and this file is read as a log.', { file });
  const configuredBytes = wantsHeader(options)
    ? (await import('../config/apply')).heapSizeFromHeader(options)
    : undefined;
  const layout = await chooseLayout(options.port);
  const schemes = await chooseSchemes(options.heap ?? ALL_HEAPS);
  const log = loadLog(file, options, layout);
  return {
    heading: logText(log.summary),
    about: { log: log.summary },
    schemes: withProgress(schemes, (scheme) => sizeForLog(log, scheme, { layout })),
    configuredBytes,
  };
}

export async function sizeDesign(file: string, options: LogCommandOptions): Promise<SizeReport> {
  if (options.pattern ?? options.sizes) {
    throw new InputError('--pattern and --sizes apply to a log, and this file is read as a design.', {
      file,
    });
  }
  const designOptions = { ...options, heap: undefined, roomyHeap: true };
  let runs = 0;
  let system: System | undefined;
  const stopWatching = runsUserCode(file, designOptions)
    ? watch(file, options, () => `${runs} ${system?.steps}`)
    : undefined;
  try {
    const { design } = await loadDesign(file, designOptions);
    if ('image' in design) {
      stopWatching?.();
      return await (await import('./size-firmware')).sizeFirmware(design as Firmware, file, options);
    }
    const original = createSystem(design);
    const { duration, settings } = original;
    if (!settings.supportDynamicAllocation) {
      throw new InputError('configSUPPORT_DYNAMIC_ALLOCATION is 0, so the design has no heap to size.', {
        file,
      });
    }
    const regions = original.inspect().heap?.regions ?? [];
    const run = (heap: HeapScheme): System => {
      runs++;
      system = createSystem(design, { heap });
      system.run();
      system.dispose();
      return system;
    };
    const schemes = await chooseSchemes(options.heap ?? ALL_HEAPS, { address: regions[0]?.address });
    return {
      heading: `A size works if no allocation fails and nothing faults in ${formatTime(duration, settings.cpuClockHz)} of simulated time. --for changes that.`,
      about: { cycles: duration },
      schemes: withProgress(schemes, (scheme) => sizeForDesign(scheme, run, { layout: design.port.layout })),
      configuredBytes:
        regions.length === 0 ? undefined : regions.reduce((total, { size }) => total + size, 0),
    };
  } finally {
    stopWatching?.();
  }
}

function watch(
  file: string,
  { watchdog = DEFAULT_WATCHDOG_SECONDS }: LogCommandOptions,
  progress: () => unknown,
): () => void {
  const message = `The design ran for ${watchdog} s without a yield*, in a loop that may never end.`;
  return startWatchdog(watchdog, {
    progress,
    onStuck: (here) => reportBadInput(new InputError(message, userFrameOf(here) ?? { file })),
  });
}
