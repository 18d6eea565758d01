// Every byte of a heap is watched, but for those that a live block was asked to have.
import { type Address, alignUp, type Explanation } from '@rtos/core';
import { counted } from '@rtos/text';
import { isAllocator } from './allocators';
import type { Checker } from './checker';
import { endOfBlock, type HeapBlock } from './heap-blocks';
import { accessByPointer, describeBlock } from './names';

/** Padding and the next block's header, under any allocator. */
const GAP_BYTES = 16;
/** The least of them: the C library's header is one word. */
const LEAST_HEADER_BYTES = 4;
/** These read whole words, and some read one or two ahead. */
const STRING_FUNCTION = /^_*(str|stp|wcs|mem|rawmem)/;

/** `explainsAway` is asked first about freed memory, and says whether it has reported the access as something else. */
export function watchHeapAccesses(checker: Checker, explainsAway: (address: Address) => boolean): void {
  const { machine, blocks, freeRtos } = checker;
  const { core, elf } = machine;
  const watch = core.watch(check);
  const isAllocatorAt = new Map<Address, boolean>();
  /** Where the last access that was reported ended. One that runs on from there is the same mistake. */
  let reportedUpTo: Address = 0;
  let unwatched = freeRtos?.heap?.value.region;

  blocks.listeners.push({
    allocated(block) {
      const end = endOfBlock(block);
      // Not from reset, when start-up code clears it.
      if (unwatched && block.pointer >= unwatched.address && end <= unwatched.address + unwatched.size) {
        watch.add(unwatched.address, unwatched.size, 'access');
        unwatched = undefined;
      }
      const limit = Math.min(
        alignUp(end, 4) + LEAST_HEADER_BYTES,
        blocks.around(block.pointer).above?.pointer ?? Infinity,
      );
      watch.remove(block.pointer, block.requestedBytes);
      watch.add(end, limit - end, 'access');
      reportedUpTo = 0;
    },
    freed: ({ pointer, requestedBytes }) => watch.add(pointer, requestedBytes, 'access'),
    freedAgain: (block) => checker.warn('use-after-free', () => explainUseAfterFree(block, 'freed', 'again')),
  });

  function isByAllocator(): boolean {
    const { pc } = core;
    if (!isAllocatorAt.has(pc))
      isAllocatorAt.set(
        pc,
        elf.debug.callsAt(pc).some((call) => isAllocator(call.function)),
      );
    return isAllocatorAt.get(pc) === true;
  }

  function isByHelperOfAllocator(): boolean {
    const [innermost, ...callers] = machine.backtrace();
    return (
      STRING_FUNCTION.test(innermost?.function.replace('aeabi_', '') ?? '') &&
      isAllocator(callers[0]?.function ?? '')
    );
  }

  function check(address: Address, size: number, isWrite: boolean): void {
    if (!machine.instructions.isInBurst || isByAllocator()) return;
    const runsOn = address === reportedUpTo;
    if (runsOn) return void (reportedUpTo += size);
    const { below, above } = blocks.around(address);
    const past = below ? address + size - endOfBlock(below) : Infinity;
    const freed = blocks.at(address)?.freed && blocks.at(address);
    if (!isWrite && below && (!freed || isInStringFunction(size)) && isHarmlessRead(below, address, size))
      return;
    const isUnderrun =
      above && above.pointer - address <= GAP_BYTES && isBase(above) && !(below && isBase(below));
    // Code that stands in for `realloc` reads a block's size from its header.
    const readsHeader =
      !isWrite && !freed && (isUnderrun || address + 4 === above?.pointer || below?.purpose !== undefined);
    if (readsHeader || isByHelperOfAllocator()) return;
    if (freed) reportFreed(freed, address, size, isWrite);
    else if (isUnderrun)
      reportOutside(above, isWrite, `${counted(above.pointer - address, 'byte')} before the start of`);
    else if (below && (past <= GAP_BYTES + size || isBase(below))) reportOverrun(below, address, isWrite);
    else if (below && isWrite)
      reportOutside(
        below,
        true,
        `to free memory, ${counted(address - endOfBlock(below), 'byte')} after the end of`,
      );
    else return;
    reportedUpTo = address + size;
  }

  function isInStringFunction(size: number): boolean {
    return size > 1 && STRING_FUNCTION.test(machine.image.functionAt(core.pc) ?? '');
  }

  function isHarmlessRead(block: HeapBlock, address: Address, size: number): boolean {
    return address < alignUp(endOfBlock(block), 8) + (isInStringFunction(size) ? GAP_BYTES : 0);
  }

  /** Whether the code has the block's pointer at hand. */
  function isBase({ pointer, purpose }: HeapBlock): boolean {
    return purpose === undefined && core.r.subarray(0, 13).includes(pointer);
  }

  function reportFreed(block: HeapBlock, address: Address, size: number, isWrite: boolean): void {
    if (explainsAway(address)) return;
    checker.warn('use-after-free', () => {
      const access =
        accessByPointer(machine, address, size, block.pointer)?.access ?? `byte ${address - block.pointer}`;
      return explainUseAfterFree(block, `${isWrite ? 'wrote' : 'read'} ${access} in`, 'after it was freed');
    });
    if (isWrite) checker.noteCorruption('wrote to a freed block');
  }

  function reportOverrun(block: HeapBlock, address: Address, isWrite: boolean): void {
    const offset = Math.max(address - block.pointer, block.requestedBytes);
    reportOutside(block, isWrite, `byte ${offset}, past the end of`);
  }

  function reportOutside(block: HeapBlock, isWrite: boolean, where: string): void {
    checker.warn('heap-overrun', () => ({
      message:
        `It ${isWrite ? 'wrote' : 'read'} ${where} ${describeBlock(block)}.` +
        (isWrite ? " What lies beside a block is padding, the heap's own records or another block." : ''),
      fix: /^_*(str|stp|s?n?printf)/.test(machine.image.functionAt(core.pc) ?? '')
        ? 'Allocate room for the whole text, and one more byte for its terminator.'
        : 'Allocate as much as is used, or keep the index within the block.',
      numbers: { address: block.pointer, requestedBytes: block.requestedBytes },
      cause: { ...block.allocated, action: 'allocated it' },
    }));
    if (isWrite) checker.noteCorruption('wrote outside a heap block');
  }
}

export function explainUseAfterFree(
  block: HeapBlock,
  did: string,
  when: string,
  subject: string = 'It',
): Explanation {
  return {
    message: `${subject} ${did} ${describeBlock(block)}, ${when}. The heap may give that memory to anyone.`,
    fix: 'Take what is needed from a block before freeing it, and set the pointer to NULL then.',
    numbers: { address: block.pointer },
    cause: block.freed && { ...block.freed, action: 'freed it' },
  };
}
