import { type Address, alignDown, type Cycles } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import type { Width } from '@rtos/memory';
import type { Core } from '@rtos/thumb';
import type { Image } from '../image/image';
import type { ChipMemory, DeviceBus } from '../machine/chip-memory';
import type { Instructions } from '../machine/instructions';
import { Cells } from './cells';

/** Hears of the program's accesses to whatever is neither flash nor RAM. A bit-band access arrives as one to its register. */
export interface BusListener {
  beforeLoad?(address: Address, width: Width): void;
  beforeStore?(address: Address, value: number, width: Width): void;
  afterStore?(address: Address, value: number, width: Width): void;
}

interface Processor {
  readonly cpu: Cpu;
  readonly core: Core;
  readonly memory: ChipMemory;
  readonly instructions: Instructions;
}

export const wordOf = (address: Address): Address => alignDown(address, 4);

/** Where chips have their peripherals. */
export const isPeripheral = (address: Address): boolean =>
  (address >= 0x4000_0000 && address < 0x6000_0000) || (address >= 0xa000_0000 && address < 0xb000_0000);

/** Keeps the clock right for devices, and stops the core when one of them changes what is due. */
export class PeripheralBus implements DeviceBus {
  readonly cells: Cells;
  readonly listeners: BusListener[] = [];

  constructor(
    private readonly processor: Processor,
    image: Image,
  ) {
    const { memory } = processor;
    this.cells = memory.fallback = new Cells(memory, image);
    memory.bus = this;
  }

  /** Whether `address` is a register of the chip for which nobody has given a device. */
  isUnknownRegister(address: Address): boolean {
    return isPeripheral(address) && !this.processor.memory.hasDeviceAt(address);
  }

  peek(address: Address, width: Width): number {
    return this.processor.memory.read(address, width);
  }

  load(address: Address, width: Width): number {
    const nextDue = this.begin();
    for (const listener of this.listeners) listener.beforeLoad?.(address, width);
    const value = this.processor.memory.loadDirectly(address, width);
    this.end(nextDue);
    return value;
  }

  store(address: Address, value: number, width: Width): void {
    const nextDue = this.begin();
    for (const listener of this.listeners) listener.beforeStore?.(address, value, width);
    this.processor.memory.write(address, value, width);
    for (const listener of this.listeners) listener.afterStore?.(address, value, width);
    this.end(nextDue);
  }

  private begin(): Cycles {
    this.processor.instructions.catchUp();
    return this.processor.cpu.nextDue;
  }

  private end(nextDue: Cycles): void {
    const { cpu, core } = this.processor;
    if (cpu.dispatchNeeded || cpu.nextDue !== nextDue) core.requestStop();
  }
}
