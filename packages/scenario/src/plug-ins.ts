import { didYouMean, type HeapScheme, InputError, type Port, type Region, resolveSettings } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import { cortexM0 } from '@rtos/port-cortex-m0';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { cortexM3Mpu } from '@rtos/port-cortex-m3-mpu';
import { genericPort } from '@rtos/port-generic';
import { type Design, reviseDesign } from '@rtos/system';

export type HeapNumber = 1 | 2 | 3 | 4 | 5;

const PORTS: Readonly<Record<string, () => Port>> = {
  'cortex-m3': cortexM3,
  'cortex-m3-mpu': cortexM3Mpu,
  'cortex-m0': cortexM0,
  generic: genericPort,
  'generic-avr': () => ({ ...genericPort({ pointerSize: 2, alignment: 1 }), name: 'generic-avr' }),
};

/** The ports that a scenario can name. */
export const PORT_NAMES: readonly string[] = Object.keys(PORTS);

export function builtInPort(name: string): Port {
  const port = Object.hasOwn(PORTS, name) ? PORTS[name] : undefined;
  if (port) return port();
  throw new InputError(
    `There is no port "${name}".${didYouMean(name, PORT_NAMES) || ` The built-in ports are ${PORT_NAMES.join(', ')}.`}`,
  );
}

/** A heap of `configTOTAL_HEAP_SIZE` bytes at `address`, unless it is given regions. */
export function builtInHeap(
  scheme: HeapNumber,
  { address, regions }: { address?: number; regions?: readonly Region[] } = {},
): HeapScheme {
  if (scheme !== 5) return [heap1, heap2, heap3, heap4][scheme - 1]?.({ address }) as HeapScheme;
  if (regions || address === undefined) return heap5({ regions });
  return {
    name: 'heap_5',
    create: (environment) =>
      heap5({ regions: [{ address, size: environment?.totalSize ?? 0 }] }).create(environment),
  };
}

/**
 * The design with another heap of the same size. A built-in one also keeps the address and, as heap_5, the regions.
 *
 * @example createSystem(swapHeap(design, 2));
 */
export function swapHeap(design: Design, heap: HeapNumber | HeapScheme): Design {
  const { layout } = design.port;
  const { totalHeapSize } = resolveSettings(design.settings);
  const regions = design.heap?.create({ layout, totalSize: totalHeapSize }).regions ?? [];
  const [first] = regions;
  const address = first?.address === layout.heapAddress ? undefined : first?.address;
  return reviseDesign(design, {
    heap:
      typeof heap === 'number'
        ? builtInHeap(heap, { address, regions: regions.length > 1 ? regions : undefined })
        : heap,
    settings: { totalHeapSize: first ? regions.reduce((bytes, { size }) => bytes + size, 0) : totalHeapSize },
  });
}
