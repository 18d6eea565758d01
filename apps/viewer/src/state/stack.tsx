import type { ContextWord, StackSnapshot, TaskSnapshot } from '@rtos/core';
import { oneLine } from '@rtos/text';
import type { ReactElement } from 'react';
import { formatBytes, formatHex } from '../format';
import { update, useRun, useSession } from '../session/store';
import { Card } from '../ui/card';
import { Facts } from '../ui/facts';
import type { StateProps } from './task-chain';

/** The stack of the task that was clicked last, or else of the one that runs. */
export function Stack({ state: { tasks, thread } }: StateProps): ReactElement {
  const selected = useSession(({ selectedTask }) => selectedTask);
  const isFirmware = useRun().timeline.firmware !== undefined;
  const task = tasks.find(({ id }) => id === selected) ?? tasks.find(({ id }) => id === thread) ?? tasks[0];
  if (!task) {
    return (
      <Card title="Stack">
        <span className="none">No task exists at the cursor.</span>
      </Card>
    );
  }
  const chooser = (
    <select
      aria-label="Task"
      value={task.id}
      onChange={({ target }) => update({ selectedTask: Number(target.value) })}
    >
      {tasks.map(({ id, name }) => (
        <option key={id} value={id}>
          {oneLine(name)}
        </option>
      ))}
    </select>
  );
  return (
    <Card title="Stack" aside={chooser}>
      {isFirmware ? (
        <button
          className="link"
          onClick={() => update(({ cursor }) => ({ tab: 'source', picked: { cursor, actor: task.id } }))}
        >
          Its calls, registers and stack
        </button>
      ) : (
        <StackDiagram task={task} isSaved={task.id !== thread} />
      )}
      <Facts
        facts={[
          ['Size', formatBytes(task.stack.size)],
          ['Headroom', formatBytes(task.stack.headroomBytes)],
        ]}
      />
    </Card>
  );
}

/** High addresses are at the top. */
function StackDiagram({ task: { stack }, isSaved }: { task: TaskSnapshot; isSaved: boolean }): ReactElement {
  const growsDown = useRun().trace.reset.layout.stackGrowth === 'down';
  const contextBytes = stack.context.reduce((bytes, { size }) => bytes + size, 0);
  const frameBytes = isSaved ? contextBytes : 0;
  const top = stack.address + stack.size;
  const takenBytes = growsDown
    ? top - stack.contextAddress - contextBytes
    : stack.contextAddress - stack.address;
  const spareBytes = stack.size - takenBytes - frameBytes;
  const parts = [
    <Part
      key="used"
      kind="used"
      title={stack.usedBytes > 0 ? 'In use' : 'Alignment; no use declared'}
      bytes={takenBytes}
    />,
    isSaved ? <Frame key="frame" stack={stack} bytes={frameBytes} /> : undefined,
    <Part
      key="spare"
      kind={spareBytes < 0 ? 'overflowed' : 'spare'}
      title={spareBytes < 0 ? 'Overflowed by' : 'Spare'}
      bytes={Math.abs(spareBytes)}
    />,
  ];
  return (
    <div className="stack">
      <code>{formatHex(top)}</code>
      <div className="stack-parts">{growsDown ? parts : parts.reverse()}</div>
      <code>{formatHex(stack.address)}</code>
      {!isSaved && <p className="none">It is the current task, so its registers are in the processor.</p>}
    </div>
  );
}

function Part({ kind, title, bytes }: { kind: string; title: string; bytes: number }): ReactElement {
  return (
    <div className={`stack-part ${kind}`} style={{ flexGrow: bytes }}>
      <span>{title}</span>
      {formatBytes(bytes)}
    </div>
  );
}

function Frame({
  stack: { context, contextAddress },
  bytes,
}: {
  stack: StackSnapshot;
  bytes: number;
}): ReactElement {
  let address = contextAddress;
  const words = context.map((word): ContextWord & { address: number } => ({
    ...word,
    address: (address += word.size) - word.size,
  }));
  return (
    <div className="stack-frame">
      <div
        className="stack-part"
        title="The model runs no machine code, so the registers keep the values that the task began with."
      >
        <span>Saved frame at {formatHex(contextAddress)}</span>
        {formatBytes(bytes)}
      </div>
      <ol aria-label="Saved registers">
        {words.reverse().map((word) => (
          <li key={word.address} title={`At ${formatHex(word.address)}`}>
            <b>{oneLine(word.register)}</b>
            {formatHex(word.value, Math.min(word.size, 8) * 2).slice(2)}
          </li>
        ))}
      </ol>
    </div>
  );
}
