import { fileURLToPath } from 'node:url';
import { InputError } from '@rtos/core';
import { printable } from '@rtos/text';
import { type BuildOptions, type CpuName, isSource, type Level } from '@rtos/toolchain';
import { buildFirmware } from '@rtos/toolchain/node';
import { AtomicFile } from '../files';
import { printError } from '../terminal/output';
import type { BuildFlags } from './options';

/** The toolchain's headers and start-up code, which the bundle has among the packages that it gives to new projects. */
export const C_SOURCES: string = fileURLToPath(new URL('./vendor/toolchain/c', import.meta.url));

/** Gives the ELF file, and prints the compiler's warnings. */
export function compile(files: readonly string[], options: BuildFlags): Uint8Array {
  const { cpu, O: level = 'g', heap, include: includeFolders, define: defines, libc } = options;
  const chosen = { cpu: cpu as CpuName | undefined, level: `-O${level}` as Level, heap: heapNumberOf(heap) };
  const { elf, warnings } = buildFirmware({ files, ...chosen, includeFolders, defines, libc }, C_SOURCES);
  if (warnings !== '') printError(printable(warnings.trimEnd()));
  return elf;
}

export function build(files: readonly string[], options: BuildFlags & { output: string }): void {
  const { output } = options;
  if (isSource(output) || /\.h(pp)?$/i.test(output))
    throw new InputError('The output has the name of a source file. Name it as in -o app.elf.', {
      file: output,
    });
  const elf = compile(files, options);
  const file = new AtomicFile(output);
  file.write(elf);
  file.commit();
}

function heapNumberOf(name: string = '4'): BuildOptions['heap'] {
  const [, number] = /^(?:heap[-_]?)?([1-5])$/.exec(name) ?? [];
  if (number === undefined) throw new InputError(`C is built with a heap from 1 to 5, and not "${name}".`);
  return Number(number) as BuildOptions['heap'];
}
