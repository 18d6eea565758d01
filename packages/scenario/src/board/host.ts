// What a board file's C needs of the firmware. This package knows no ELF file and no processor.
import type { Cycles, Operation } from '@rtos/core';
import type { Rtos } from '@rtos/system';

export interface FirmwareType {
  readonly kind: 'integer' | 'ticks' | 'pointer' | 'float';
  readonly bits: number;
  readonly signed: boolean;
}

export interface FirmwareFunction {
  /** Undefined without debug information. */
  readonly parameters: readonly { readonly name: string; readonly type: FirmwareType }[] | undefined;
  readonly result: FirmwareType | undefined;
}

export interface FirmwareSymbols {
  functionNames(): Iterable<string>;
  describeFunction(name: string): FirmwareFunction | undefined;
  /** Throws an `InputError` if there is none. */
  requireFunction(name: string): void;
  addressOf(name: string): number | undefined;
  /** Undefined unless it is one number. */
  typeOfVariable(name: string): FirmwareType | undefined;
  findLine(handler: string): number | undefined;
}

/** One run. */
export interface BoardHost {
  readonly rtos: Rtos;
  readonly memory: {
    read(address: number, width: 1 | 2 | 4): number;
    write(address: number, value: number, width: 1 | 2 | 4): void;
  };
  /** An object stands for a pointer to its value. */
  call(name: string, args: (number | { value: number })[]): Operation<number>;
  raiseAfter(handler: string, least: Cycles, most: Cycles): Operation;
  variable(name: string): number;
  setVariable(name: string, value: number): void;
}
