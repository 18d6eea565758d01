import { type Id, NO_ID, type ObjectSnapshot } from '@rtos/core';
import { counted, formatCount, oneLine } from '@rtos/text';
import type { ReactElement, ReactNode } from 'react';
import { formatLevel } from '../format';
import { Bar } from '../ui/bar';
import { Card } from '../ui/card';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
import { type StateProps, TaskChain } from './task-chain';

const MOST_SLOTS = 16;

export function Objects({ state }: StateProps): ReactElement {
  const [shown, more] = useFirst(state.objects, 24);
  return (
    <Card title="Queues and other objects">
      {shown.map((object) => (
        <KernelObject key={object.id} state={state} object={object} />
      ))}
      {more}
      {shown.length === 0 && <span className="none">None exists at the cursor.</span>}
    </Card>
  );
}

function KernelObject({ state, object }: StateProps & { object: ObjectSnapshot }): ReactElement {
  const { id, kind, name, level, holder, lock, senders, receivers } = object;
  // A buffer has no wait lists: its tasks wait for a notification.
  const waiters = kind.endsWith('buffer')
    ? state.tasks.filter(({ wait }) => wait?.object === id).map((task) => task.id)
    : [];
  const chain = (title: string, ids: readonly Id[]): ReactNode =>
    ids.length > 0 && (
      <div role="group" aria-label={title}>
        <span className="list-title">{title}</span>
        <TaskChain state={state} ids={ids} />
      </div>
    );
  return (
    <div className="object" role="group" aria-label={name}>
      <header>
        <Name text={name} />
        <span className="object-kind">{kind.replace('-', ' ')}</span>
        {kind !== 'co-routine' && <span className="object-level">{formatLevel(object, level)}</span>}
      </header>
      <Contents object={object} />
      {lock && (
        <span className="tag warning">
          locked: {counted(lock.sends, 'send')} and {counted(lock.receives, 'receive')} put off
        </span>
      )}
      <div className="lists">
        {chain('Held by', holder === NO_ID ? [] : [holder])}
        {chain('Waits to send', senders)}
        {chain(kind.startsWith('queue') ? 'Waits to receive' : 'Waiting', [...receivers, ...waiters])}
      </div>
    </div>
  );
}

function Contents({ object: { kind, capacity, level, items } }: { object: ObjectSnapshot }): ReactNode {
  if (kind === 'event-group') {
    const width = Math.max(8, Math.ceil(level.toString(2).length / 8) * 8);
    return (
      <Slots
        label="Bits, the highest first"
        slots={[...level.toString(2).padStart(width, '0')].map((bit) => (bit === '1' ? bit : undefined))}
      />
    );
  }
  if (kind.endsWith('buffer')) return <Bar share={level / capacity} />;
  if (!kind.startsWith('queue') && kind !== 'counting-semaphore') return undefined;
  const slots = Array.from({ length: Math.min(capacity, MOST_SLOTS) }, (_, slot) =>
    slot < level ? (items[slot] ?? '•') : undefined,
  );
  return (
    <Slots label="Slots, the next to be received first" slots={slots} hidden={capacity - slots.length} />
  );
}

function Slots({
  label,
  slots,
  hidden = 0,
}: {
  label: string;
  slots: (string | undefined)[];
  hidden?: number;
}): ReactElement {
  return (
    <ol className="slots" aria-label={label} title={label}>
      {slots.map((item, slot) => (
        <li key={slot} className={item === undefined ? undefined : 'full'} title={item && oneLine(item)}>
          {item && oneLine(item)}
        </li>
      ))}
      {hidden > 0 && <li className="rest">+{formatCount(hidden)}</li>}
    </ol>
  );
}
