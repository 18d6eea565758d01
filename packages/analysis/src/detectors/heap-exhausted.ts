import { counted } from '@rtos/text';
import { listed } from '../findings/words';
import { bytesIn, type HeapEntry } from '../state/heap-ledger';
import type { WarningDetails } from '../findings/log';
import type { RunState } from './detect';
import { describeFailure, type Failure } from './failed-allocation';

const MOST_NAMED = 3;
/** This many live blocks from one place suggest a leak. */
const BLOCKS_OF_A_LEAK = 8;

interface Holding {
  /** Such as `task "parser"`. */
  readonly owner: string;
  readonly first: HeapEntry;
  bytes: number;
  blocks: number;
}

export function explainExhaustion(state: RunState, failure: Failure): WarningDetails {
  const { requestedBytes, neededBytes, freeBlocks } = failure;
  const freeBytes = bytesIn(freeBlocks);
  // Under firmware, heap_3 passes the request on, and only the C library knows its room.
  if (state.firmwareKernel && state.heap.name.endsWith('3')) {
    return {
      ...state.here(),
      message: `${describeFailure(state, failure)}: the C library's malloc refused it.`,
      fix: "Ask for less, or give the C library's heap more room, in the linker script or in _sbrk.",
      numbers: { requestedBytes },
    };
  }
  const totalBytes = bytesIn(state.heap.regions);
  const isAbsurd = totalBytes > 0 && neededBytes > totalBytes;
  const holdings = holdingsIn(isAbsurd ? [] : state.heap.entries.values()).slice(0, MOST_NAMED);
  const held = holdings.length > 0 ? ` The most is held by ${listed(holdings.map(describe))}.` : '';
  const leak = holdings.slice(0, 1).find(({ blocks }) => blocks >= BLOCKS_OF_A_LEAK);
  const room = isAbsurd
    ? `the whole heap is only ${counted(totalBytes, 'byte')}`
    : `the heap has only ${counted(freeBytes, 'byte')} free`;
  const setting = state.heap.name.endsWith('5') ? "enlarge heap_5's regions" : 'raise configTOTAL_HEAP_SIZE';
  const enlarge = `${setting} by more than ${counted(Math.max(0, neededBytes - freeBytes), 'byte')}`;
  return {
    ...state.here(),
    message: `${describeFailure(state, failure)}: ${room}.${held}`,
    fix: leak
      ? `Free those ${leak.blocks} blocks if they are a leak, or else ${enlarge}.`
      : `Ask for less, or ${enlarge}.`,
    numbers: { requestedBytes, neededBytes, freeBytes },
    cause: leak?.first.allocated.asCause('allocated the oldest of those blocks'),
  };
}

/** The largest first. A task's stack counts with the task. */
function holdingsIn(entries: Iterable<HeapEntry>): Holding[] {
  const holdings = new Map<string, Holding>();
  for (const entry of entries) {
    const owner = ownerOf(entry);
    const holding = holdings.get(owner) ?? { owner, first: entry, bytes: 0, blocks: 0 };
    holding.bytes += entry.size;
    holding.blocks++;
    holdings.set(owner, holding);
  }
  return [...holdings.values()].sort((a, b) => b.bytes - a.bytes);
}

function ownerOf({ purpose, allocated: { by, call } }: HeapEntry): string {
  // Objects that the design did not name are numbered, and belong together.
  const isUnnamed = purpose === '' || /-\d+"$/.test(purpose);
  return isUnnamed ? `${call || 'calls'} in ${by.label}` : purpose.replace(/^stack of/, 'task');
}

function describe({ owner, bytes, blocks }: Holding): string {
  return `${owner} (${counted(bytes, 'byte')}${blocks > 2 ? ` in ${blocks} blocks` : ''})`;
}
