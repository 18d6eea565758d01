// The two stretches of a late job that others answer for: the way of its wake-up, and its waits for locks.
import type { Cause, Cycles } from '@rtos/core';
import { capitalised, listed, ranked } from '../findings/words';
import type { Job } from '../state/job';
import type { Named } from '../state/trigger';
import { Task } from '../state/waiting';
import type { RunState } from './detect';
import { chiefOf, describeShares } from './time-spent';

export interface Root {
  readonly cycles: Cycles;
  readonly sentence: string;
  readonly fix: string;
  readonly names: readonly string[];
  readonly cause?: Cause;
}

/** From the interrupt or the timer's expiry until the job's release. */
export function explainWakeUp(state: RunState, task: Task, { trigger, releasedAt }: Job): Root | undefined {
  if (trigger === undefined || trigger.at >= releasedAt) return undefined;
  const { at, by, through } = trigger;
  const shares = state.history.shares(at, releasedAt);
  const busy = shares.filter(({ runner }) => !(runner instanceof Task && runner.role === 'idle'));
  const chief = chiefOf(busy);
  const way = through.length > 0 ? ` through ${listed(through.map(ranked))}` : '';
  const meanwhile = busy.length > 0 ? `, while ${describeShares(busy, shares)} of the processor` : '';
  const took = `, whose wake-up took ${state.time(releasedAt - at)} to reach the task${way}${meanwhile}`;

  function chooseFix(): string {
    if (chief === undefined || chief === by || through.includes(chief))
      return `Shorten what ${(chief ?? by).label} does before it passes the wake-up on, or lengthen the deadline.`;
    const overtaken = through.find(
      (link) => link instanceof Task && chief instanceof Task && link.basePriority <= chief.basePriority,
    );
    if (!(overtaken instanceof Task))
      return `Shorten the time for which ${chief.label} holds up the wake-up.`;
    return overtaken.role === 'timers'
      ? `Raise configTIMER_TASK_PRIORITY above that of "${chief.name}", or wake "${task.name}" without the timer task.`
      : `Give "${overtaken.name}" a priority above that of "${chief.name}", or wake "${task.name}" directly.`;
  }

  return {
    cycles: releasedAt - at,
    sentence: `The deadline runs from ${by.label} at ${state.time(at)}${way === '' && chief === by ? '' : took}.`,
    fix: chooseFix(),
    names: [by, ...through, chief].flatMap((each) => each?.name ?? []),
  };
}

/** Who held the lock, and what the last in the chain of holders was mostly doing. */
export function explainLockWait(
  state: RunState,
  { blockers = [], lock }: Job,
  cycles: Cycles,
): Root | undefined {
  if (lock === undefined || cycles === 0) return undefined;
  const [worst] = blockers.toSorted((a, b) => b.cycles - a.cycles);
  const last = worst?.chain.at(-1);
  if (worst === undefined || last === undefined)
    return {
      cycles,
      sentence: '',
      fix: `Have other tasks hold ${lock.label} for less time.`,
      names: [lock.name],
    };
  const links = worst.chain.map(
    (link) => `${link.lock.label}${link === worst.chain[0] ? ' was' : ','} held by ${ranked(link.holder)}`,
  );
  const extent = worst.cycles >= cycles ? 'all' : state.time(worst.cycles);
  return {
    cycles,
    sentence:
      `${capitalised(links.join(', which waited for '))}, which spent ${extent} of that wait ` +
      `${worst.doing}${fromWhom(worst.awaited)}.`,
    fix: worst.isWaiting
      ? `Have ${last.holder.label} give ${last.lock.label} before it waits.`
      : `Have ${last.holder.label} hold ${last.lock.label} for less time.`,
    names: worst.chain.flatMap((link) => [link.lock.name, link.holder.name]),
    cause: last.taken?.asCause(`took ${last.lock.label}`),
  };
}

export function fromWhom(awaited: { readonly lastGiver?: Named } | undefined): string {
  return awaited?.lastGiver ? ` from ${awaited.lastGiver.label}` : '';
}
