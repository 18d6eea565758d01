import type { Address } from '@rtos/core';
import { REGISTERS } from '@rtos/cortex-m';
import { Memory } from '@rtos/memory';
import { Core } from '@rtos/thumb';
import { coreFor } from '../image/chip';
import { endOf, memoryMapOf } from '../image/memory-map';
import { resetStateOf } from '../image/vector-table';
import type { KernelFile } from './kernel-file';

/** Looks at a call as it starts. A number is its result, and it does not run; `stop` ends the whole trial. */
export type Interception = () => number | 'stop' | undefined;

/** Memory of our own, where no chip has any, for a stack and for what the kernel allocates. */
const SCRATCH = { address: 0x3f00_0000, size: 0x10_0000 };
const STACK_BYTES = 0x1000;
const RETURN_ADDRESS: Address = 0xefff_ff00;
const MOST_STOPS = 64;

/** Calls a file's functions with no start-up, no interrupts and no time. Every register reads back what was written. */
export class Sandbox {
  readonly core: Core;
  readonly memory: Memory;
  readonly registers = new Map<Address, number>();
  /** The bits of each register that exist. */
  maskAt: (address: Address) => number = () => ~0;
  private nextFree: Address = SCRATCH.address + STACK_BYTES;

  constructor(private readonly file: KernelFile) {
    const { elf } = file;
    const { stackTop, vectorTable = 0 } = resetStateOf(elf);
    const memory = (this.memory = new Memory([
      ...memoryMapOf(elf, stackTop, false),
      { ...SCRATCH, kind: 'ram' },
    ]));
    for (const { loadAddress, runAddress, bytes } of elf.segments)
      for (const address of [loadAddress, runAddress])
        if (bytes.length > 0 && memory.kindAt(address, bytes.length))
          memory.bytes(address, bytes.length).set(bytes);
    const readWord = (address: Address): number => this.registers.get(address) ?? 0;
    memory.fallback = {
      address: 0,
      size: 2 ** 32,
      readWord,
      writeWord: (address, value, lanes) =>
        void this.registers.set(
          address,
          (((readWord(address) & ~lanes) | value) & this.maskAt(address)) >>> 0,
        ),
    };
    this.registers.set(REGISTERS.VTOR, vectorTable);
    this.core = new Core(memory, coreFor(elf.attributes));
  }

  /** 0 if there is no room. */
  allocate(sizeBytes: number): Address {
    const address = this.nextFree;
    if (address + sizeBytes > endOf(SCRATCH)) return 0;
    this.nextFree += 8 * Math.ceil(sizeBytes / 8);
    return address;
  }

  /** Counted in words from 0, at a function's entry. */
  argument(index: number): number {
    return index < 4 ? (this.core.r[index] ?? 0) : this.memory.read(this.core.sp + 4 * (index - 4));
  }

  /** Whether the file has such a variable. */
  set(variable: string, value: number, offsetBytes = 0): boolean {
    const address = this.file.symbol(variable)?.address;
    const isThere = address !== undefined && this.memory.kindAt(address + offsetBytes, 4) === 'ram';
    if (isThere) this.memory.write(address + offsetBytes, value);
    return isThere;
  }

  /** What the function returns. Undefined if it is missing, faults, is stopped, or takes more than `mostCycles`. */
  call(
    name: string,
    args: readonly number[],
    mostCycles: number,
    intercepted: Readonly<Record<string, Interception>> = {},
  ): number | undefined {
    const { core, file } = this;
    const entry = file.symbol(name);
    if (!entry) return undefined;
    const interceptions = new Map([[RETURN_ADDRESS, (): ReturnType<Interception> => 'stop']]);
    for (const [each, interception] of Object.entries(intercepted))
      interceptions.set(file.symbol(each)?.address ?? RETURN_ADDRESS + 2, interception);

    core.reset(SCRATCH.address + STACK_BYTES, entry.address + 1);
    core.r.set(args);
    core.lr = RETURN_ADDRESS + 1;
    for (const address of interceptions.keys()) core.catchAt(address);
    for (
      let stops = 0, passes = false;
      stops < MOST_STOPS && core.run(mostCycles, passes) === 'caught';
      stops++
    ) {
      const result = interceptions.get(core.pc)?.();
      if (result === 'stop') break;
      passes = result === undefined;
      if (result === undefined) continue;
      core.r[0] = result;
      core.branchTo(core.lr);
    }
    for (const address of interceptions.keys()) core.release(address);
    return core.pc === RETURN_ADDRESS ? core.r[0] : undefined;
  }
}
