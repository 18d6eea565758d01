import { dirname, resolve } from 'node:path';
import { InputError } from '@rtos/core';
import { ELF_LIMITS } from '@rtos/elf';
import { type Firmware, type FirmwareOptions, loadFirmware, readBoard } from '@rtos/firmware';
import type { Design } from '@rtos/system';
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
  return {
    file,
    settings,
    kernel: options.kernel,
    watch: options.watch,
    roomyHeap: options.roomyHeap,
    runFaultHandlers: options.runFaultHandlers,
  };
}

/** `source` is a board file's content, a module's firmware, or nothing for a program that is the file itself. */
export async function loadAnyFirmware(
  file: string,
  source: Uint8Array | Design | undefined,
  options: DesignOptions,
): Promise<Firmware> {
  if (source === undefined) return loadProgram(file, options);
  const changes = firmwareOptionsOf(file, options);
  if (source instanceof Uint8Array) {
    const { compile } = await import('../build/build');
    return readBoard(
      source,
      file,
      (written) => {
        // A board file may have been written on Windows.
        const path = resolve(dirname(file), written.replaceAll('\\', '/'));
        return isSource(path) ? compile([path], options) : readBytes(path, ELF_LIMITS.fileBytes);
      },
      changes,
    );
  }
  const firmware = source as Firmware;
  const { kernel, settings, runFaultHandlers, roomyHeap, watch = [] } = changes;
  if (!kernel && !settings && !runFaultHandlers && !roomyHeap && watch.every((name) => name === '*'))
    return firmware;
  if (firmware.reload) return firmware.reload(changes);
  throw new InputError('It loads its firmware itself, so options cannot change how. Use defineBoard in it.', {
    file,
  });
}

/** An ELF file, or C, which is built first. */
export async function loadProgram(file: string, options: DesignOptions): Promise<Firmware> {
  if (!isSource(file) && (options.cpu ?? options.O) !== undefined)
    throw new InputError('It is built already, so --cpu and -O cannot change it.', { file });
  if (!isSource(file)) return loadElfFile(file, options);
  if (options.config !== undefined)
    throw new InputError(
      'C is built with the FreeRTOSConfig.h beside it, or in a folder named with -I, so --config cannot choose one.',
      { file },
    );
  const { compile } = await import('../build/build');
  const loading = firmwareOptionsOf(file, { ...options, heap: undefined });
  return loadFirmware(compile([file], options), loading);
}

export function loadElfFile(file: string, options: DesignOptions): Firmware {
  return loadFirmware(readBytes(file, ELF_LIMITS.fileBytes), firmwareOptionsOf(file, options));
}
