import type { EventType, Id } from '@rtos/core';
import type { Run } from '../session/store';

const BOOKKEEPING: ReadonlySet<EventType> = new Set([
  ...([
    'callArguments',
    'maskChanged',
    'suspensionChanged',
    'stackChanged',
    'lockChanged',
    'holderChanged',
  ] as const),
  ...([
    'tick',
    'ticksSkipped',
    'periodEnded',
    'switchRequested',
    'interruptPended',
    'interruptAttached',
  ] as const),
  ...([
    'memoryAccessed',
    'bufferNamed',
    'usersDeclared',
    'allowed',
    'spun',
    'raceWindow',
    'regionsChanged',
    'arrayReserved',
  ] as const),
]);

/** A return within this many events of its call is told with the call. */
const PROMPT_RETURN = 24;

/** Whether an event is the kernel's own business, and no part of the design's story. It decodes nothing. */
export function bookkeepingIn({ trace, timeline }: Run): (index: number) => boolean {
  const kernelHandlers = new Set<Id>(
    timeline.interrupts.filter(({ role }) => role !== 'device').map(({ id }) => id),
  );
  function returnsAtOnce(index: number): boolean {
    for (let earlier = index - 1; earlier >= Math.max(0, index - PROMPT_RETURN); earlier--) {
      const type = trace.typeOf(earlier);
      if (type === 'taskSwitched') return false;
      if (type === 'callStarted' && trace.actorOf(earlier) === trace.actorOf(index)) return true;
    }
    return false;
  }
  return (index) => {
    const type = trace.typeOf(index);
    if (type === 'stopped') return index + 1 < trace.length;
    if (type === 'interruptExited') return kernelHandlers.has(trace.actorOf(index));
    if (type === 'interruptEntered')
      return index + 1 < trace.length && kernelHandlers.has(trace.actorOf(index + 1));
    return type === 'callReturned' ? returnsAtOnce(index) : BOOKKEEPING.has(type);
  };
}
