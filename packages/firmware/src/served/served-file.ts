import type { Address } from '@rtos/core';
import type { Image } from '../image/image';
import type { KernelDescription } from '../settings/describe-kernel';
import type { CallGraph } from '../image/call-graph';
import { macrosByLine } from './call-sites';
import { ConfigMacros } from './config-macros';
import { type Structs, structsOf } from './structs';

/** What serving needs to know of a file. It is worked out once, and shared by all its runs. */
export class ServedFile {
  readonly callGraph: CallGraph;
  readonly macros: ConfigMacros;
  readonly macrosByLine: ReadonlyMap<string, readonly string[]>;
  readonly structs: Structs;
  /** Built for the protected port. */
  readonly isProtected: boolean;
  /** 10.3.1 is 100301. */
  readonly version: number;
  /** The level at which the kernel's costs were measured that is nearest to the file's. */
  readonly level: 'O0' | 'Os' | 'O2';
  /** Of the kernel's `xTickCount`, which the model keeps true. */
  readonly tickCountAddress: Address | undefined;

  constructor(
    readonly image: Image,
    readonly description: KernelDescription,
  ) {
    const { elf } = image;
    const optimisation = description.optimisation.value;
    this.isProtected = description.mpuPort.value;
    this.version = description.version.value.number;
    this.level = optimisation === 'O0' || optimisation === 'Os' ? optimisation : 'O2';
    const counts = elf.symbols.allNamed('xTickCount').filter(({ kind }) => kind === 'variable');
    this.tickCountAddress = (
      counts.length === 1 ? counts[0] : counts.find(({ file }) => file?.endsWith('tasks.c'))
    )?.address;
    this.callGraph = image.callGraph;
    this.macros = new ConfigMacros(elf, description.holdsKernel);
    this.macrosByLine = macrosByLine(elf);
    this.structs = structsOf(elf, description.settings, this.version);
  }

  /** The entry of the first of these functions that the file has. */
  functionNamed(...names: string[]): Address | undefined {
    return names
      .map((name) => this.image.elf.symbols.named(name))
      .find((symbol) => symbol && symbol.kind !== 'variable')?.address;
  }
}
