import type { Id, SystemState, TaskSnapshot } from '@rtos/core';
import type { ReactElement } from 'react';
import { update } from '../session/store';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';

export interface StateProps {
  readonly state: SystemState;
}

interface Props extends StateProps {
  readonly ids: readonly Id[];
  readonly noteOf?: (task: TaskSnapshot) => string | undefined;
}

/** One of the kernel's linked lists, from its head. */
export function TaskChain({ state, ids, noteOf }: Props): ReactElement {
  const [shown, more] = useFirst(ids, 12);
  if (ids.length === 0) return <span className="none">empty</span>;
  return (
    <ol className="chain">
      {shown.map((id) => {
        const task = state.tasks.find((each) => each.id === id);
        return (
          <li key={id}>
            {task ? (
              <TaskChip task={task} note={noteOf?.(task)} />
            ) : (
              <span className="chip deleted">a deleted task</span>
            )}
          </li>
        );
      })}
      {more && <li>{more}</li>}
    </ol>
  );
}

function TaskChip({ task, note }: { task: TaskSnapshot; note?: string }): ReactElement {
  const { id, name, state, priority, basePriority } = task;
  return (
    <button className={`chip ${state}`} aria-description={state} onClick={() => update({ selectedTask: id })}>
      <Name text={name} />
      {priority > basePriority && (
        <span className="inherited-mark" title={`Inherited priority ${priority}; its own is ${basePriority}`}>
          {basePriority}↑{priority}
        </span>
      )}
      {note && <Name text={note} className="chip-note" />}
    </button>
  );
}
