import { didYouMean, InputError, type Layout } from '@rtos/core';

export interface GenericPortOptions {
  /** In bytes. The default is 4. With 2, stack words and `BaseType_t` are single bytes, as on AVR. */
  readonly pointerSize?: 2 | 4 | 8;
  /** `portBYTE_ALIGNMENT`. The default is the pointer size. */
  readonly alignment?: 1 | 2 | 4 | 8 | 16 | 32;
  /** The default is `down`. */
  readonly stackGrowth?: 'down' | 'up';
}

const ALLOWED: Readonly<Record<string, readonly unknown[]>> = {
  pointerSize: [2, 4, 8],
  alignment: [1, 2, 4, 8, 16, 32],
  stackGrowth: ['down', 'up'],
};

export function layoutOf(options: GenericPortOptions): Layout {
  for (const [name, value] of Object.entries(options)) {
    const allowed = Object.hasOwn(ALLOWED, name) ? ALLOWED[name] : undefined;
    if (!allowed)
      throw new InputError(
        `The generic port has no option "${name}".${didYouMean(name, Object.keys(ALLOWED))}`,
      );
    if (value !== undefined && !allowed.includes(value)) {
      throw new InputError(
        `The generic port's ${name} is ${String(value)}, but must be one of ${allowed.join(', ')}.`,
      );
    }
  }
  const { pointerSize = 4, alignment = pointerSize, stackGrowth = 'down' } = options;
  const isSmall = pointerSize === 2;
  const wordSize = isSmall ? 1 : pointerSize;
  return {
    pointerSize,
    alignment,
    baseTypeSize: wordSize,
    stackWordSize: wordSize,
    stackGrowth,
    criticalNestingInTask: true,
    heapAddress: isSmall ? 0x0200 : 0x0001_0000,
    staticAddress: 0x0100,
  };
}
