import type { Address, HeapEnvironment } from '@rtos/core';
import { notASize } from './faults';
import { type FailureHook, sizeMaxOf } from './options';

const isSize = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** The calls that are the same in every scheme, around the scheme's own way to find room. */
export abstract class BaseHeap {
  constructor(
    protected readonly environment: HeapEnvironment,
    private readonly onFailure: FailureHook | undefined,
  ) {}

  /** `pvPortMalloc`: the address of `size` bytes, or 0. */
  allocate(size: number): Address {
    if (!isSize(size)) throw notASize('pvPortMalloc', size);
    const address = this.take(size);
    if (address === 0) this.onFailure?.(size);
    return address;
  }

  /** `pvPortCalloc`: zeroed room for `count` items, or 0. A product beyond `size_t` does not call the hook. */
  calloc(count: number, size: number): Address {
    for (const factor of [count, size]) if (!isSize(factor)) throw notASize('pvPortCalloc', factor);
    if (count * size > sizeMaxOf(this.environment.layout)) return 0;
    const address = this.allocate(count * size);
    if (address !== 0) this.environment.memory.bytes(address, count * size).fill(0);
    return address;
  }

  protected abstract take(size: number): Address;
}
