import { InputError } from '@rtos/core';
import { ELF_LIMITS } from '@rtos/elf';
import { type Firmware, type FirmwareOptions, loadFirmware } from '@rtos/firmware';
import { isSource } from '@rtos/toolchain';
import { settingsGivenBy } from '../config/given';
import { wantsHeader } from '../config/options';
import { readBytes } from '../files';
import type { DesignOptions } from './options';

/** What the command line says of any firmware. */
export function firmwareOptionsOf(file: string, options: DesignOptions): FirmwareOptions {
  const swapped = (['port', 'heap'] as const).find((name) => options[name] !== undefined);
  if (swapped)
    throw new InputError(`Compiled firmware has its ${swapped} built in, so --${swapped} cannot change it.`, {
      file,
    });
  // For C, -D and -I are the compiler's.
  const settings = wantsHeader(options) && !isSource(file) ? settingsGivenBy(options) : undefined;
  return { file, settings, kernel: options.kernel, runFaultHandlers: options.runFaultHandlers };
}

/** An ELF file, or C, which is built first. */
export async function loadProgram(file: string, options: DesignOptions): Promise<Firmware> {
  if (!isSource(file)) return loadElfFile(file, options);
  const { compile } = await import('../build/build');
  const loading = firmwareOptionsOf(file, { ...options, heap: undefined });
  return loadFirmware(compile([file], options), loading);
}

export function loadElfFile(file: string, options: DesignOptions): Firmware {
  return loadFirmware(readBytes(file, ELF_LIMITS.fileBytes), firmwareOptionsOf(file, options));
}
