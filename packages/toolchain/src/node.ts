import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@rtos/core';
import { type BuildOptions, compilerFlags, CXX_FLAGS, libraryFlags } from './flags';
import { generatedHeaders } from './generated-headers';
import { macroUsesOf } from './macro-uses';
import { isCxx, isSource } from './sources';

const COMPILER = 'arm-none-eabi-gcc';
const OUR_SOURCES = fileURLToPath(new URL('../c', import.meta.url));

export interface Build {
  readonly elf: Uint8Array;
  /** All that the compiler and the linker said. */
  readonly warnings: string;
}

/** Writes FreeRTOS's headers as we offer them, with `rtos.h` and `cmsis.h`. */
export function writeHeaders(folder: string, ourSources: string = OUR_SOURCES): void {
  cpSync(join(ourSources, 'include'), folder, { recursive: true });
  mkdirSync(join(folder, 'calls'), { recursive: true });
  for (const [name, text] of generatedHeaders()) writeFileSync(join(folder, 'calls', name), text);
}

/**
 * Compiles and links a program with `arm-none-eabi-gcc`. If that fails, the `InputError` holds all that it said.
 * `ourSources` is for a bundle, which must say where this package's folder `c` is.
 *
 * @example const { elf } = buildFirmware({ files: ['main.c'], cpu: 'cortex-m4f', level: '-O2' });
 */
export function buildFirmware(options: BuildOptions, ourSources: string = OUR_SOURCES): Build {
  checkFiles(options.files);
  const scratch = mkdtempSync(join(tmpdir(), 'rtos-build-'));
  try {
    writeHeaders(join(scratch, 'include'), ourSources);
    cpSync(join(ourSources, 'board'), join(scratch, 'board'), { recursive: true });
    const warnings = buildIn(scratch, options);
    return { warnings, elf: readFileSync(join(scratch, 'app.elf')) };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function checkFiles(files: readonly string[]): void {
  if (files.length === 0) throw new InputError('There is no file to build.');
  for (const file of files) {
    if (!isSource(file)) throw new InputError('It is not C (.c), C++ (.cpp) or assembly (.s, .S).', { file });
    if (!statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new InputError('There is no such file.', { file });
  }
}

function buildIn(scratch: string, options: BuildOptions): string {
  // No name may look like an option, or like a file of options.
  const files = options.files.map((file) => (/^[-@]/.test(file) ? `./${file}` : file));
  const folders = [dirname(files[0] as string), ...(options.includeFolders ?? [])];
  const headers = join(scratch, 'include');
  const flags = [
    ...compilerFlags(options),
    ...[...folders, headers].map((folder) => `-I${resolve(folder)}`),
    ...(options.libc === false ? portablePaths(resolve(folders[0] as string)) : []),
    ...renaming(scratch, 'rtos'),
  ];
  const objects = files.map((_, index) => join(scratch, `${index}.o`));
  const said = files.map((file, index) => {
    const language = isCxx(file) ? CXX_FLAGS : [];
    return run([
      ...flags,
      ...language,
      options.libc === false ? '-g' : '-g3',
      '-c',
      file,
      '-o',
      objects[index] as string,
    ]);
  });
  const hasKernel = folders.some((folder) => existsSync(join(folder, 'FreeRTOSConfig.h')));
  const board = writeBoard(scratch, files, hasKernel);
  if (options.cpu === 'cortex-m3-mpu') protectMemory(join(scratch, 'board'));
  const linker = ['-Tboard/board.ld', '-Wl,--gc-sections,--nmagic', '-o', 'app.elf'];
  const libraries = libraryFlags(options, files.some(isCxx));
  return said.join('') + run([...flags, '-g', '-w', ...objects, ...board, ...linker, ...libraries], scratch);
}

/** Puts the protected port's sections into the linker script, each at the comment that marks its place. */
function protectMemory(folder: string): void {
  const script = join(folder, 'board.ld');
  writeFileSync(
    script,
    readFileSync(script, 'utf8').replace(/\/\* With the MPU: (\S+) \*\//g, 'INCLUDE board/$1'),
  );
}

/** Our own sources. The port comes before the vector table, since the first of two weak handlers is the one that counts. */
function writeBoard(scratch: string, files: readonly string[], hasKernel: boolean): string[] {
  const sources = files.map((file) => [basename(file), readFileSync(file, 'utf8')] as const);
  writeFileSync(join(scratch, 'macros.s'), macroUsesOf(sources));
  return [...(hasKernel ? ['board/kernel.c'] : []), 'board/board.c', 'board/vectors.S', 'macros.s'];
}

/** Names files from the program's folder, and the compiler's own headers by no real path. The last map that fits is used. */
function portablePaths(folder: string): string[] {
  const searched = run(['-E', '-v', '-xc', devNull]).match(/^ \/\S+$/gm) ?? [];
  const systemHeaders = searched.flatMap((line) => [line.trim(), realpathSync(line.trim())]);
  return [
    ...renaming(process.cwd(), '.'),
    ...renaming(folder, '.'),
    ...systemHeaders.flatMap((each) => renaming(each, 'system')),
  ];
}

/** The assembler is told only of the second. */
function renaming(folder: string, name: string): string[] {
  return [`-ffile-prefix-map=${folder}=${name}`, `-fdebug-prefix-map=${folder}=${name}`];
}

function run(flags: readonly string[], cwd?: string): string {
  const { error, status, stderr } = spawnSync(COMPILER, flags, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (error) {
    throw new InputError(
      `Building C needs ${COMPILER} on the PATH. On Debian or Ubuntu, install gcc-arm-none-eabi and libnewlib-arm-none-eabi; ` +
        'elsewhere, the Arm GNU Toolchain. An ELF file runs without it.',
    );
  }
  if (status !== 0) throw new InputError(`The program does not build.\n${stderr.trimEnd()}`);
  return stderr;
}
