import { formatTime, InputError } from '@rtos/core';
import { type Firmware, summariseFirmware } from '@rtos/firmware';
import { readAllocationLog, sizeForLog } from '@rtos/heap-lab';
import { createSystem, type System } from '@rtos/system';
import { counted } from '@rtos/text';
import { firmwareNotesText } from '../report/firmware';
import type { LogCommandOptions } from './options';
import { type SizeReport, withProgress } from './size-report';
import { ALL_HEAPS, chooseSchemes } from './schemes';

/** Runs firmware once, on a heap that refuses nothing, and then plays what it asked for on each scheme. */
export async function sizeFirmware(
  firmware: Firmware,
  file: string,
  options: LogCommandOptions,
): Promise<SizeReport> {
  const system = createSystem(firmware);
  const lines = logAllocations(system);
  system.run();
  system.dispose();
  const time = formatTime(system.now, system.settings.cpuClockHz);
  if (system.fault) {
    const { code, message } = system.fault;
    throw new InputError(
      `Its heap cannot be sized, since even with room to spare it stops at ${time} with the fault ${code}. ${message}`,
      { file },
    );
  }
  if (lines.length === 0)
    throw new InputError(`It allocated nothing in ${time}. --for gives it longer.`, { file });

  const log = readAllocationLog(['op,id,size', ...lines].join('\n'), {
    path: file,
    sizes: 'requested',
    base: 10,
  });
  const schemes = await chooseSchemes(options.heap ?? ALL_HEAPS);
  const { allocations, frees } = log.summary;
  const { scheme, region } = firmware.freeRtos?.heap?.value ?? {};
  const summary = summariseFirmware(system);
  const notes = firmwareNotesText({ ...summary, assumptions: [], budgets: [], limits: [] });
  return {
    heading: [
      `In ${time} of simulated time it made ${counted(allocations, 'allocation')} and ${counted(frees, 'free')}. --for changes that.`,
      `The sizes are for V11.3.0's heaps, with ucHeap on a multiple of 8. It uses ${scheme === 'custom' ? 'a heap of its own' : `heap_${scheme}`}.`,
      ...(notes ? [notes] : []),
    ].join('\n'),
    about: { cycles: system.now, allocations, frees, scheme },
    schemes: withProgress(schemes, (each) => sizeForLog(log, each)),
    configuredBytes: region?.size,
  };
}

function logAllocations({ bus }: System): string[] {
  const lines: string[] = [];
  bus.handle({
    allocated: ({ allocation }) => lines.push(`malloc,${allocation.pointer},${allocation.requestedBytes}`),
    // With this much room, only a size that no chip has is refused. No heap is large enough for it.
    allocationFailed: ({ requestedBytes }) =>
      requestedBytes > 0 && lines.push(`malloc,refused${lines.length},${requestedBytes}`),
    freed: ({ pointer }) => lines.push(`free,${pointer},`),
  });
  return lines;
}
