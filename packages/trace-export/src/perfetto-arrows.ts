// An arrow needs an open slice at each end, and Perfetto binds it to the topmost one. But a waker's slice often ends on
// the very cycle, or has no length. So each end gets a sliver of its own. Those of one cycle lie side by side within it,
// so that none covers another, and all nest in whatever is there.
import type { Cycles, Id } from '@rtos/core';
import type { Wakes } from '@rtos/timeline';

export interface Sliver {
  readonly actor: Id;
  readonly at: Cycles;
  /** Its place within the cycle. */
  readonly slot: number;
  /** Several only in the last slot, once a cycle has no more room. */
  readonly names: string[];
}

interface Arrow {
  readonly from: Sliver;
  readonly to: Sliver;
  /** Wake-ups with the same two ends share an arrow. */
  count: number;
}

export function layOutArrows(
  wakes: Wakes,
  cpuClockHz: number,
  nameOf: (id: Id) => string,
  hasTrack: (id: Id) => boolean,
): { slivers: Sliver[]; arrows: Arrow[]; sliverNs: number } {
  const cycleNs = Math.floor(1e9 / cpuClockHz);
  const sliverNs = Math.min(2, cycleNs);
  const lastSlot = Math.max(0, Math.floor(cycleNs / 2) - 1);
  const slivers: Sliver[] = [];
  const latest = new Map<string, Sliver>();
  const arrows = new Map<string, Arrow>();

  function place(actor: Id, at: Cycles, name: string, leastSlot: number): Sliver {
    const before = latest.get(`${actor} ${at}`);
    if (before?.slot === lastSlot) {
      if (!before.names.includes(name)) before.names.push(name);
      return before;
    }
    const sliver = { actor, at, slot: Math.max(leastSlot, (before?.slot ?? -1) + 1), names: [name] };
    slivers.push(sliver);
    latest.set(`${actor} ${at}`, sliver);
    return sliver;
  }

  for (let row = 0; row < wakes.length; row++) {
    const [waker, woken, sentAt] = [wakes.from[row] as Id, wakes.to[row] as Id, wakes.sentAt[row] as Cycles];
    if (!hasTrack(waker) || !hasTrack(woken)) continue;
    const ranAt = (Number.isNaN(wakes.ranAt[row]) ? wakes.at[row] : wakes.ranAt[row]) as Cycles;
    const key = `${waker} ${sentAt} ${woken} ${ranAt}`;
    const known = arrows.get(key);
    if (known) known.count++;
    else {
      const from = place(waker, sentAt, `wakes ${nameOf(woken)}`, 0);
      // An arrow must not end before it starts.
      const to = place(woken, ranAt, `woken by ${nameOf(waker)}`, ranAt === sentAt ? from.slot : 0);
      arrows.set(key, { from, to, count: 1 });
    }
  }
  return { slivers, arrows: [...arrows.values()], sliverNs };
}
