/** What the compiler is told of each processor. */
const CPU_FLAGS = {
  'cortex-m0': ['-mcpu=cortex-m0'],
  'cortex-m3': ['-mcpu=cortex-m3'],
  'cortex-m4f': ['-mcpu=cortex-m4', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard'],
  'cortex-m3-mpu': ['-mcpu=cortex-m3', '-DRTOS_MPU=1'],
} as const;

/** In the order of their numbers in the recorded settings. */
export const LEVELS = ['-O0', '-Og', '-O2', '-Os'] as const;

export type CpuName = keyof typeof CPU_FLAGS;
export type Level = (typeof LEVELS)[number];

export const CPU_NAMES = Object.keys(CPU_FLAGS) as readonly CpuName[];

export interface BuildOptions {
  /** C, C++ and assembly. `FreeRTOSConfig.h` is looked for beside the first, and then in `includeFolders`. */
  readonly files: readonly string[];
  /** The default is `cortex-m3`. */
  readonly cpu?: CpuName;
  /** The default is `-Og`. */
  readonly level?: Level;
  /** Which of `heap_1.c` to `heap_5.c` the program would link. The default is 4. */
  readonly heap?: 1 | 2 | 3 | 4 | 5;
  readonly includeFolders?: readonly string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** False links no library at all, and leaves no absolute path in the file. The default is true. */
  readonly libc?: boolean;
}

/** The flags for every file, ours and the user's. */
export function compilerFlags(options: BuildOptions): string[] {
  const { cpu = 'cortex-m3', level = '-Og', heap = 4, defines = [], libc = true } = options;
  return [
    ...CPU_FLAGS[cpu],
    '-mthumb',
    level,
    '-ffunction-sections',
    '-fdata-sections',
    libc ? '--specs=nano.specs' : '-ffreestanding',
    `-DRTOS_HEAP=${heap}`,
    `-DRTOS_OPTIMISATION=${LEVELS.indexOf(level)}`,
    ...defines.map((definition) => `-D${definition}`),
  ];
}

export const CXX_FLAGS: readonly string[] = [
  '-fno-exceptions',
  '-fno-rtti',
  '-fno-threadsafe-statics',
  '-fno-use-cxa-atexit',
];

export function libraryFlags({ libc = true }: BuildOptions, hasCxx: boolean): string[] {
  return libc ? ['-nostartfiles', ...(hasCxx ? ['-lstdc++'] : []), '-lm'] : ['-nostdlib'];
}
