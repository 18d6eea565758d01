import { isMainThread } from 'node:worker_threads';
import {
  type ConfigHeader,
  type HeaderSettings,
  reviewHeader,
  settingsFromHeader,
} from '@rtos/config-header';
import { InputError, SETTINGS } from '@rtos/core';
import { type Design, reviseDesign } from '@rtos/system';
import { printError } from '../terminal/output';
import { loadHeader, remark } from './header';
import type { ConfigOptions } from './options';

/** The design with the header's settings. What is assumed or amiss goes to stderr, once however many threads load it. */
export function applyHeader(design: Design, options: ConfigOptions & { readonly heap?: string }): Design {
  const header = loadHeader(headerFile(options), options);
  const chosen = settingsFromHeader(header, design.settings);
  const revised = reviseDesign(design, { settings: chosen.settings });
  if (isMainThread) {
    for (const warning of reviewHeader(header, design.settings).warnings)
      printError(remark('warning', warning));
    for (const message of notesOn(chosen, revised)) printError(message);
    if (options.heap === undefined) noteOtherHeap(header, revised);
  }
  return revised;
}

/** The header's `configTOTAL_HEAP_SIZE`, where it gives one. */
export function heapSizeFromHeader(options: ConfigOptions): number | undefined {
  const { values, unresolved } = loadHeader(headerFile(options), options);
  const name = SETTINGS.totalHeapSize.cName;
  if (values[name] !== undefined) return values[name];
  const gap = unresolved.find((setting) => setting.name === name);
  printError(
    remark('note', { ...gap, message: `${name} is ${gap ? `unresolved: ${gap.reason}` : 'not defined'}.` }),
  );
  return undefined;
}

function headerFile({ config }: ConfigOptions): string {
  if (config === undefined) throw new InputError('-D and -I apply to a header. Name it with --config FILE.');
  return config;
}

function noteOtherHeap({ heap: named }: ConfigHeader, { heap }: Design): void {
  if (!named || !heap || heap.name === `heap_${named.scheme}`) return;
  const message = `${named.name} names heap_${named.scheme}, but the design has ${heap.name}. Add --heap ${named.scheme} to run it as the device does.`;
  printError(remark('warning', { ...named, message }));
}

function* notesOn({ settings, assumptions }: HeaderSettings, { heap, port }: Design): Iterable<string> {
  const stated = assumptions.filter(({ cause }) => cause !== 'kernel-default');
  for (const assumption of stated) yield remark('note', assumption);
  if (stated.length < assumptions.length) {
    yield `note: The other settings that the header leaves out take FreeRTOS's own defaults. "rtos config FILE --all" lists them.`;
  }
  const regions = heap?.create({ layout: port.layout, totalSize: settings.totalHeapSize }).regions;
  const bytes = regions?.reduce((total, { size }) => total + size, 0) ?? settings.totalHeapSize;
  if (bytes !== settings.totalHeapSize) {
    yield `note: The design gives its heap ${bytes} bytes itself, so configTOTAL_HEAP_SIZE (${settings.totalHeapSize}) has no effect.`;
  }
}
