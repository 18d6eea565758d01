// A file says how its FreeRTOS was configured in up to four ways, and they are trusted in this order: the macros
// of a build with -g3, the members of the control blocks, the names and sizes of symbols, and what its code does.
import type { ObjectSizes, Settings } from '@rtos/core';
import type { ElfFile, Optimisation } from '@rtos/elf';
import {
  chooseSettings,
  type ChosenSettings,
  evidenceFromValues,
  givenEvidence,
  kernelDefaults,
  type Source,
  unusedSetting,
} from './choose-settings';
import { valuesFromBuild } from './from-build';
import { ceilingOf, evidenceFromCode } from './from-code';
import { type MacroValues, valuesFromMacros } from './from-macros';
import { type Evidence, evidenceFromSymbols, isIrrelevant, linkedFacilities } from './from-symbols';
import { evidenceFromTypes } from './from-types';
import { HEAP_SCHEMES, heapOf, heapRegionOf, type KernelHeap } from './heap';
import { KERNEL_STRUCTS, KernelFile } from './kernel-file';
import { type Found, found } from './origin';
import { likelyPriorityBits, chipPriorityBits } from './priority-bits';
import { type KernelTraits, traitsOf } from './traits';
import { type KernelVersion, versionNamed, versionOf } from './version';

/** The FreeRTOS that a file was built with. */
export interface KernelDescription extends ChosenSettings, KernelTraits {
  /** False for the output of `rtos build`, whose kernel functions are empty. */
  readonly holdsKernel: boolean;
  readonly version: Found<KernelVersion>;
  readonly heap: Found<KernelHeap> | undefined;
  /** Of the control blocks whose types are in the file. */
  readonly sizes: Partial<ObjectSizes>;
  readonly optimisation: Found<Optimisation>;
}

const SIGNS_OF_FREERTOS = ['pxCurrentTCB', 'pxCurrentTCBs', 'vTaskSwitchContext', 'xTaskIncrementTick'];
/** By the number that `rtos build` records. */
const BUILD_LEVELS: readonly Optimisation[] = ['O0', 'Og', 'O2', 'Os'];

/** Undefined for a file with no FreeRTOS, or with no symbols to show it. `given` overrides what the file says. */
export function describeKernel(elf: ElfFile, given: Partial<Settings> = {}): KernelDescription | undefined {
  const file = new KernelFile(elf);
  const recorded = valuesFromBuild(elf);
  if (recorded) return describeOurBuild(file, recorded, given);
  if (!file.firstOf(...SIGNS_OF_FREERTOS)) return undefined;

  const unit = file.kernelUnit;
  const values: MacroValues = unit ? valuesFromMacros(elf.debug, unit) : new Map();
  const macros = evidenceFromValues(values);
  const isWhole = macros.usePreemption !== undefined;
  const code = once(() => evidenceFromCode(file));
  const inPort = ceilingOf(file);
  // The macro is the better thing to cite, unless the port was compiled with another value.
  const stated = macros.maxSyscallInterruptPriority;
  const ceiling = stated && (inPort ?? stated).value === stated.value ? stated : inPort;
  const sources: Source[] = [
    from(() => givenEvidence(given)),
    (name) => (name === 'priorityBits' ? chipPriorityBits(file) : undefined),
    from(() => ({ maxSyscallInterruptPriority: ceiling })),
    from(() => linkedWhereOff(file, macros)),
    from(() => macros),
    from(() => evidenceFromTypes(file)),
    from(() => evidenceFromSymbols(file)),
    from(() => (isWhole ? kernelDefaults() : {})),
    (name) => (isIrrelevant(file, name) ? unusedSetting(name) : undefined),
    (name) => (isWhole && name === 'cpuClockHz' ? undefined : code()[name]),
    (name) => (name === 'priorityBits' ? likelyPriorityBits(file, ceiling?.value) : undefined),
  ];
  return {
    holdsKernel: true,
    version: versionOf(file),
    ...chooseSettings(sources),
    heap: heapOf(file),
    sizes: sizesOf(file),
    optimisation: unit?.optimisation
      ? found(unit.optimisation, 'compiler', `the options of ${unit.name.split('/').at(-1)}`)
      : found('O2', 'assumed', 'the compiler did not record it'),
    ...traitsOf(file, values),
  };
}

function once<Result>(make: () => Result): () => Result {
  let made: Result | undefined;
  return () => (made ??= make());
}

/** Gathers the evidence only if some setting gets as far as needing it. */
function from(gather: () => Evidence): Source {
  const evidence = once(gather);
  return (name) => evidence()[name];
}

/** Where a macro agrees with the symbols, it is the better thing to cite. */
function linkedWhereOff(file: KernelFile, macros: Evidence): Evidence {
  const linked = Object.entries(linkedFacilities(file));
  return Object.fromEntries(linked.filter(([name]) => !macros[name as keyof Evidence]?.value));
}

function describeOurBuild(
  file: KernelFile,
  recorded: MacroValues,
  given: Partial<Settings>,
): KernelDescription {
  const built = <Value>(value: Value): Found<Value> => found(value, 'build', 'rtos build');
  const scheme = HEAP_SCHEMES.find((number) => number === recorded.get('heap')?.value);
  return {
    holdsKernel: false,
    version: built(versionNamed(recorded.get('version')?.value ?? 0)),
    ...chooseSettings([
      from(() => givenEvidence(given)),
      from(() => evidenceFromValues(recorded)),
      from(kernelDefaults),
    ]),
    heap: scheme && built({ scheme, region: heapRegionOf(file) }),
    sizes: {},
    optimisation: built(BUILD_LEVELS[recorded.get('optimisation')?.value ?? 0] ?? 'O2'),
    tickBits: built(
      recorded.get('configUSE_16_BIT_TICKS')?.value ||
        recorded.get('configTICK_TYPE_WIDTH_IN_BITS')?.value === 0
        ? 16
        : 32,
    ),
    linkTimeOptimised: built(false),
    mpuPort: built(recorded.get('mpu')?.value === 1),
    newlibReentrant: built(false),
    ticklessIdle: built(false),
  };
}

function sizesOf(file: KernelFile): Partial<ObjectSizes> {
  const sizes = KERNEL_STRUCTS.map((which) => [which, file.struct(which)?.sizeBytes] as const);
  return Object.fromEntries(sizes.filter(([, sizeBytes]) => sizeBytes));
}
