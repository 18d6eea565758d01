// When the live blocks of one line have grown by half, all memory is searched for pointers, as a garbage collector would.
// Whatever looks like a pointer counts as one, so a block may be missed, but none is blamed wrongly.
import type { Address, Region } from '@rtos/core';
import type { Kernel } from '@rtos/scheduler';
import { counted } from '@rtos/text';
import { contains, endOf } from '../image/memory-map';
import type { Checker } from './checker';
import type { HeapBlock } from './heap-blocks';
import { lineOf } from './names';
import { forEachWord, variableRegions, without } from './pointer-search';

const FEWEST_LOST = 4;
/** Fewer are enough if they are this much of the heap. */
const TELLING_SHARE = 1 / 4;
/** Room for the frames of `main`, which tasks may go on using. */
const MAIN_FRAMES_BYTES = 1024;

interface Line {
  live: number;
  searchAt: number;
}

export function watchLeaks(checker: Checker): void {
  const { machine, blocks, freeRtos } = checker;
  const heapBytes = freeRtos?.heap?.value.region?.size ?? Infinity;
  const lines = new Map<string, Line>();
  /** By whoever asked. It may not have had the pointer yet. */
  const newest = new Map<string, HeapBlock>();

  function search(key: string, line: Line): void {
    const reachable = reachableBlocks(checker, newest.values());
    const lost = blocks.live.filter((block) => keyOf(block) === key && !reachable.has(block));
    const lostBytes = lost.reduce((sum, { requestedBytes }) => sum + requestedBytes, 0);
    const [oldest] = lost.sort((a, b) => a.allocated.at - b.allocated.at);
    line.searchAt = Math.ceil(1.5 * line.live);
    if (!oldest || lost.length < (lostBytes >= TELLING_SHARE * heapBytes ? 2 : FEWEST_LOST)) return;
    line.searchAt = Infinity;
    const { source } = oldest.allocated;
    machine.warn('memory-leak', {
      message:
        `${counted(lost.length, 'block')} that ${source ? lineOf(source) : 'this code'} allocated, ${counted(lostBytes, 'byte')} in all, ` +
        'are not freed, and nothing points to them any more. They pile up until the heap runs out.',
      fix: 'Free the block on every path, early returns and failed sends included.',
      numbers: { blocks: lost.length, lostBytes },
      source,
      cause: { ...oldest.allocated, action: 'allocated the first of them' },
    });
  }

  blocks.listeners.push({
    allocated(block) {
      const key = keyOf(block);
      if (key === undefined) return;
      const line = lines.get(key) ?? { live: 0, searchAt: 3 };
      lines.set(key, line);
      newest.set(block.allocated.who.name, block);
      if (++line.live >= line.searchAt) search(key, line);
    },
    freed(block) {
      const line = lines.get(keyOf(block) ?? '');
      if (line) line.live--;
    },
  });
}

function keyOf({ purpose, allocated: { source, who } }: HeapBlock): string | undefined {
  return purpose === undefined ? (source ? `${source.file}:${source.line}` : who.name) : undefined;
}

function reachableBlocks(checker: Checker, inFlight: Iterable<HeapBlock>): Set<HeapBlock> {
  const { machine, blocks, freeRtos, rtos } = checker;
  const { core, image } = machine;
  const { live } = blocks;
  const reached = new Set([...inFlight, ...live.filter(({ purpose }) => purpose !== undefined)]);
  const [lowest = 0, highest = 0] = [live[0]?.pointer, live.map(regionOf).map(endOf).at(-1)];
  const reach = (word: unknown): void => {
    if (typeof word !== 'number' || word < lowest || word > highest) return;
    const block = blocks.at(word) ?? blocks.at(word - 1);
    if (block && !block.freed) reached.add(block);
  };
  const heap = freeRtos?.heap?.value.region;
  const stackBottom = Math.min(
    core.msp,
    image.reset.stackTop - (checker.hasScheduler ? MAIN_FRAMES_BYTES : 0),
  );
  const mainStack = { address: stackBottom, size: image.reset.stackTop - stackBottom };
  const dead = unusedStacks(checker);
  const roots = [...without(variableRegions(machine), [...(heap ? [heap] : []), ...dead]), mainStack];

  core.r.forEach(reach);
  heldByKernel(rtos.kernel).forEach(reach);
  for (const region of roots)
    forEachWord(machine, region, (word, address) => blocks.at(address) ?? reach(word));
  // The set grows while it is gone through.
  for (const block of reached)
    for (const region of without([regionOf(block)], block.purpose ? dead : []))
      forEachWord(machine, region, reach);
  return reached;
}

const regionOf = ({ pointer, requestedBytes }: HeapBlock): Region => ({
  address: pointer,
  size: requestedBytes,
});

/** What lies under each task's stack pointer is left over from calls that have returned. */
function unusedStacks({ machine }: Checker): Region[] {
  return [...machine.tasks.values()].flatMap(({ id, address, stack }) => {
    const sp: Address = id === machine.cpu.threadId ? machine.core.psp : (machine.memory.peek(address) ?? 0);
    return contains(stack, sp) ? [{ address: stack.address, size: sp - stack.address }] : [];
  });
}

/** What the model's kernel keeps for the firmware outside its memory. */
function heldByKernel({ tasks, objects }: Kernel): unknown[] {
  return [
    ...[...tasks.values()].flatMap(({ notifications, threadLocals, tag }) => [
      ...notifications.map(({ value }) => value),
      ...threadLocals,
      tag,
    ]),
    ...[...objects.values()].map((object) => 'tag' in object && object.tag),
    ...[...objects.values()].flatMap((object) =>
      'contents' in object ? wordsIn(object.contents as Uint8Array) : [],
    ),
  ];
}

function wordsIn(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.max(0, bytes.length - 3) }, (_, offset) => view.getUint32(offset, true));
}
