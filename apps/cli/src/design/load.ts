import { existsSync } from 'node:fs';
import { didYouMean, InputError } from '@rtos/core';
import { isBoardFile, readScenario, SCENARIO_LIMITS, swapHeap } from '@rtos/scenario';
import { type Design, isDesign, reviseDesign } from '@rtos/system';
import { isSource } from '@rtos/toolchain';
import { wantsHeader } from '../config/options';
import { exampleFiles } from '../examples';
import { readBytes } from '../files';
import { isElfFile, isModule } from './file-kinds';
import type { DesignOptions } from './options';
import { chooseHeap, choosePort } from './plug-ins';

export interface LoadedDesign {
  readonly design: Design;
  readonly file: string;
}

/** The file that a command's argument means. A file of that name comes before an example. */
export function designFile(name: string): string {
  const examples = /[./\\]/.test(name) ? undefined : exampleFiles();
  if (examples === undefined || (existsSync(name) && !examples.has(name))) return name;
  const example = examples.get(name);
  if (example) return existsSync(name) && !existsSync(`${name}/.`) ? name : example;
  throw new InputError(
    `There is no file or example "${name}".${didYouMean(name, examples.keys()) || ' "rtos examples" lists the examples.'}`,
  );
}

/** Whether any of the user's own JavaScript will run. */
export function runsUserCode(name: string, { port = '', heap = '' }: DesignOptions): boolean {
  return (
    isModule(designFile(name)) ||
    [port, heap].some((plugIn) => !/^(cortex-m\d(-mpu)?|generic.*|(heap[-_]?)?\d)?$/.test(plugIn))
  );
}

/** Reads a design, and applies the options to it. */
export async function loadDesign(name: string, options: DesignOptions): Promise<LoadedDesign> {
  const file = designFile(name);
  const source =
    isSource(file) || isElfFile(file)
      ? undefined
      : isModule(file)
        ? await importDesign(file)
        : readBytes(file, SCENARIO_LIMITS.bytes);
  if (
    source === undefined ||
    (source instanceof Uint8Array ? isBoardFile(source, file) : 'image' in source)
  ) {
    const firmware = await (await import('./firmware')).loadAnyFirmware(file, source, options);
    return { file, design: reviseDesign(await checkedIfModule(file, firmware), { duration: options.for }) };
  }
  const port = options.port === undefined ? undefined : await choosePort(options.port);
  if (isModule(file) && options.watch?.some((name) => name !== '*'))
    throw new InputError(
      "--watch cannot see a module's variables. Call rtos.logValue(name, value) where one changes.",
      { file },
    );
  const written =
    source instanceof Uint8Array
      ? readScenario(source, file, { port, watch: options.watch })
      : await checkedIfModule(file, source);
  const revised = reviseDesign(written, { port, duration: options.for });
  const design = wantsHeader(options)
    ? (await import('../config/apply')).applyHeader(revised, options)
    : revised;
  return {
    file,
    design: options.heap === undefined ? design : swapHeap(design, await chooseHeap(options.heap)),
  };
}

async function checkedIfModule(file: string, design: Design): Promise<Design> {
  return isModule(file) ? (await import('./dropped-generators')).warningOfDroppedGenerators(design) : design;
}

async function importDesign(file: string): Promise<Design> {
  const { importFile } = await import('./modules');
  const exports = await importFile(file);
  const designs = [exports.default, exports].find(isDesign) ?? Object.values(exports).filter(isDesign);
  if (!Array.isArray(designs)) return designs;
  if (designs.length === 1) return designs[0] as Design;
  throw new InputError(
    `It has no design as its default export. Write: export default defineSystem({ port: cortexM3(), heap: heap4() }, function* (rtos) { … });`,
    { file },
  );
}
