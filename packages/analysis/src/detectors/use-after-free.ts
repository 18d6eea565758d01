import type { Address, Region } from '@rtos/core';
import { counted } from '@rtos/text';
import { callerKey } from '../findings/words';
import type { FreedBlock } from '../state/heap-ledger';
import type { Detector, FindingLog, RunState } from './detect';

/** The accesses of compiled code are not on the bus, and the firmware's own checks report those. */
export function detectUseAfterFree(state: RunState, log: FindingLog): Detector {
  let freeBlocks: readonly Region[] = [];
  /** The block whose use the running callback has been reported for. */
  let reported: FreedBlock | undefined;

  function freedBlockAt(address: Address): FreedBlock | undefined {
    if (!freeBlocks.some((block) => address >= block.address && address < block.address + block.size))
      return undefined;
    const holding = [...state.heap.freed.values()].filter(
      ({ pointer, requestedBytes }) => address >= pointer && address < pointer + requestedBytes,
    );
    return holding.sort((a, b) => b.freed.at - a.freed.at)[0];
  }

  function describeBlock({ requestedBytes, purpose, allocated }: FreedBlock): string {
    const use = purpose ? `for ${purpose}` : `at ${state.time(allocated.at)}`;
    return `a freed block of ${counted(requestedBytes, 'byte')}, which ${allocated.by.label} allocated ${use}`;
  }

  function noteFreeBlocks(event: { freeBlocks: readonly Region[] }): void {
    freeBlocks = event.freeBlocks;
  }

  return {
    on: {
      allocated: noteFreeBlocks,
      freed: noteFreeBlocks,
      heapCleared: noteFreeBlocks,
      memoryAccessed: ({ address, isWrite }) => {
        const block = freedBlockAt(address);
        if (block === undefined || block === reported) return;
        log.warn('use-after-free', callerKey(state.running), () => ({
          ...state.here(),
          message: `It ${isWrite ? 'wrote to' : 'read from'} ${describeBlock(block)}. The heap may give that memory to anyone.`,
          fix: 'Free the block only after its last use, and set the pointer to NULL then.',
          numbers: { address },
          cause: block.freed.asCauseWithCall('freed it'),
        }));
      },
      callbackStarted: ({ object, timerId }) => {
        const block = (reported = timerId === undefined ? undefined : freedBlockAt(timerId));
        if (block === undefined) return;
        const timer = state.object(object);
        log.warn('use-after-free', timer.label, () => ({
          ...state.here(),
          source: timer.source,
          message:
            `The callback of ${timer.label} ran with an ID that points into ${describeBlock(block)}. ` +
            'Stopping or deleting a timer only queues a command, and until that is obeyed the timer can still expire.',
          fix: 'Stop the timer, and free the block in a function pended after that, with xTimerPendFunctionCall.',
          objects: [timer.name],
          numbers: { address: block.pointer },
          cause: block.freed.asCauseWithCall('freed it'),
        }));
      },
      callbackEnded: () => (reported = undefined),
    },
  };
}
