import type { Address, Region } from '@rtos/core';
import { counted } from '@rtos/text';
import { contains, endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { KernelFile } from '../settings/kernel-file';
import type { Checker } from './checker';
import { explainUseAfterFree } from './heap-access';
import { type Extent, extentAt, isOnAStack } from './names';

/** Of `uxItemSize`, where the file has no type to say. */
const ITEM_SIZE_OFFSET = 64;
const MOST_REMEMBERED = 4096;

/** A function that fills memory. */
interface Filler {
  readonly names: readonly string[];
  /** Which argument points to the memory. */
  readonly target: number;
  readonly bytes: (machine: Machine) => number;
  /** Where the number of bytes comes from. */
  readonly why: string;
  readonly fix: string;
}

function fillersOf({ elf }: Machine): Filler[] {
  const structOf = (name: 'queue' | 'taskStatus'): ReturnType<KernelFile['struct']> =>
    new KernelFile(elf).struct(name);
  let itemSizeOffset: number | undefined;
  return [
    {
      names: [
        'xQueueReceive',
        'xQueuePeek',
        'xQueueGenericReceive',
        'xQueueReceiveFromISR',
        'xQueuePeekFromISR',
      ],
      target: 1,
      bytes(machine) {
        itemSizeOffset ??=
          structOf('queue')?.members?.find(({ name }) => name === 'uxItemSize')?.offsetBytes ??
          ITEM_SIZE_OFFSET;
        return machine.memory.peek(machine.argument(0) + itemSizeOffset) ?? 0;
      },
      why: "the size of the queue's items",
      fix: "Receive into a variable of the item's type, or create the queue with the size of this one.",
    },
    {
      names: ['xStreamBufferReceive', 'xStreamBufferReceiveFromISR'],
      target: 1,
      bytes: (machine) => machine.argument(2),
      why: 'the length that it was given',
      fix: 'Pass the size of the buffer itself, with sizeof.',
    },
    {
      names: ['xTaskCreateStatic'],
      target: 5,
      bytes: (machine) => 4 * machine.argument(2),
      why: 'the stack depth, which counts words',
      fix: 'Pass the number of elements of the array, and not its sizeof.',
    },
    {
      names: ['xQueueGenericCreateStatic'],
      target: 2,
      bytes: (machine) => machine.argument(0) * machine.argument(1),
      why: "the queue's length times its item size",
      fix: 'Make the storage as large as all the items together.',
    },
    {
      names: ['xStreamBufferGenericCreateStatic'],
      target: 3,
      bytes: (machine) => machine.argument(0),
      why: 'the size that it was given',
      fix: 'Pass the size of the storage itself, with sizeof.',
    },
    {
      names: ['xTaskGenericNotifyWait'],
      target: 3,
      bytes: () => 4,
      why: 'the size of a notification value',
      fix: 'Receive the value into a uint32_t.',
    },
    {
      names: ['uxTaskGetSystemState'],
      target: 0,
      bytes: (machine) => machine.argument(1) * (structOf('taskStatus')?.sizeBytes ?? 0),
      why: 'a TaskStatus_t for each entry that it was told of',
      fix: 'Pass the number of elements of the array.',
    },
  ];
}

export function watchItemSizes(checker: Checker): void {
  const { machine, blocks } = checker;
  const { core } = machine;
  /** By return address and stack pointer, so that a call that is made again need not look for its local again. */
  const known = new Map<number, Region & { readonly lr: Address; readonly extent: Extent | undefined }>();

  function extentOf(target: Address): Extent | undefined {
    const { lr, sp } = core;
    const last = known.get(lr ^ sp);
    if (last?.lr === lr && contains(last, target)) return last.extent;
    const extent = extentAt(checker, target);
    const isFixed = isOnAStack(machine, target) || blocks.at(target) === undefined;
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (isFixed)
      known.set(lr ^ sp, { address: extent?.address ?? target, size: extent?.size ?? 1, lr, extent });
    return extent;
  }

  function check(name: string, filler: Filler): void {
    const target = machine.argument(filler.target);
    const extent = target === 0 ? undefined : extentOf(target);
    if (extent === undefined) return;
    const block = extent.name === undefined ? blocks.at(target) : undefined;
    if (block?.freed)
      return checker.warn('use-after-free', () =>
        explainUseAfterFree(block, 'was told to fill', 'after it was freed', name),
      );
    const [bytes, roomBytes] = [filler.bytes(machine), endOf(extent) - target];
    if (bytes <= roomBytes) return;
    const from = target === extent.address ? '' : ` from its byte ${target - extent.address} on`;
    checker.warn('item-size', () => ({
      message:
        `${name} may write ${counted(bytes, 'byte')}, ${filler.why}, but ${extent.label} has only ` +
        `${counted(roomBytes, 'byte')}${from}. The rest overwrites whatever follows it.`,
      fix: filler.fix,
      objects: extent.name === undefined ? [] : [extent.name],
      numbers: { bytes, roomBytes },
      cause: block && { ...block.allocated, action: 'allocated it' },
    }));
    checker.noteCorruption(`gave ${name} too little room`);
  }

  for (const filler of fillersOf(machine)) checker.onEntry(filler.names, (name) => check(name, filler));
}
