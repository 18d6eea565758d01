import { type Id, NO_ID, type TaskSnapshot } from '@rtos/core';
import { counted, formatCount } from '@rtos/text';
import type { ReactElement } from 'react';
import { useRun } from '../session/store';
import { Card } from '../ui/card';
import { type StateProps, TaskChain } from './task-chain';

/** With more priorities than this, the empty ones are left out. */
const MOST_EMPTY_LISTS = 6;

const WAITING_LISTS = [
  { key: 'delayed', title: 'Delayed', twin: 'pxDelayedTaskList: by the tick at which each wakes' },
  {
    key: 'overflow',
    title: 'Overflow',
    twin: 'pxOverflowDelayedTaskList: they wake after the tick count wraps',
  },
  {
    key: 'pendingReady',
    title: 'Pending ready',
    twin: 'xPendingReadyList: woken while the scheduler is suspended',
  },
  {
    key: 'suspended',
    title: 'Suspended',
    twin: 'xSuspendedTaskList: suspended, or waiting with no time limit',
  },
  {
    key: 'terminating',
    title: 'Terminating',
    twin: 'xTasksWaitingTermination: the idle task will free them',
  },
] as const;

export function ReadyLists({ state }: StateProps): ReactElement {
  const { ready } = state.lists;
  const shown = ready
    .map((ids, priority) => ({ ids, priority }))
    .filter(({ ids, priority }) => ids.length > 0 || priority === 0 || ready.length <= MOST_EMPTY_LISTS)
    .reverse();
  return (
    <Card
      title="Ready lists"
      aside={state.schedulerSuspension > 0 && <span className="tag warning">scheduler suspended</span>}
    >
      <div className="lists ready-lists">
        {shown.map(({ ids, priority }) => (
          <div key={priority} role="group" aria-label={`Priority ${priority}`}>
            <span className="list-head" title={`pxReadyTasksLists[${priority}]`}>
              {priority}
            </span>
            <TaskChain state={state} ids={ids} />
          </div>
        ))}
      </div>
    </Card>
  );
}

export function WaitingLists({ state }: StateProps): ReactElement {
  const { trace } = useRun();
  const { tickCount, pendedTicks, lists } = state;
  const pended = pendedTicks > 0 ? `, ${counted(pendedTicks, 'tick')} pended` : '';
  return (
    <Card title="Waiting lists" aside={`tick ${formatCount(tickCount)}${pended}`}>
      <div className="lists">
        {WAITING_LISTS.map(({ key, title, twin }) => (
          <div key={key} role="group" aria-label={title}>
            <span className="list-title" title={twin}>
              {title}
            </span>
            <TaskChain
              state={state}
              ids={lists[key]}
              noteOf={(task) => waitOf(task, (id) => trace.nameOf(id))}
            />
          </div>
        ))}
      </div>
    </Card>
  );
}

function waitOf({ wait }: TaskSnapshot, nameOf: (id: Id) => string): string | undefined {
  if (!wait) return undefined;
  const what =
    wait.object !== NO_ID ? nameOf(wait.object) : wait.reason === 'notification' ? wait.reason : [];
  const until = wait.wakeTick === undefined ? [] : `tick ${formatCount(wait.wakeTick)}`;
  return [what, until].flat().join(', ');
}
