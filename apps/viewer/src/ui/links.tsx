import type { Cycles } from '@rtos/core';
import { formatDuration, formatMoment } from '@rtos/text';
import type { ReactElement } from 'react';
import { formatPlace } from '../format';
import { revealLine, usePlayground } from '../playground/store';
import { goToEvent, goToMoment, goToStretch } from '../session/navigation';
import { update, useRun, useSession } from '../session/store';
import type { Failure } from '../worker/protocol';

export function MomentLink({ at, text, event }: { at: Cycles; text?: string; event?: number }): ReactElement {
  const moment = formatMoment(at, useRun().timeline.cpuClockHz);
  return (
    <button
      className="link"
      title={`Go to ${moment}`}
      onClick={() => (event === undefined ? goToMoment(at) : goToEvent(event))}
    >
      {text ?? moment}
    </button>
  );
}

export function StretchLink({ at, cycles }: { at: Cycles; cycles: Cycles }): ReactElement {
  const { cpuClockHz } = useRun().timeline;
  return (
    <button
      className="link"
      title={`Go to ${formatMoment(at, cpuClockHz)}`}
      onClick={() => goToStretch(at, cycles)}
    >
      {formatDuration(cycles, cpuClockHz)}
    </button>
  );
}

/** A link to the line: in the editor if its file is there, and otherwise in the source panel. */
export function Place({
  source,
  isBrief,
}: {
  source: Failure['source'];
  isBrief?: boolean;
}): ReactElement | undefined {
  const isInEditor = usePlayground(({ isOpen, file }) => isOpen && file === source?.file);
  const hasRun = useSession(({ run }) => run !== undefined);
  if (!source) return undefined;
  const { file, line } = source;
  if (!line || !(isInEditor || hasRun)) return <bdi className="place">{formatPlace(source)}</bdi>;
  const show = (): void =>
    update(({ cursor }) => ({ tab: 'source', picked: { source: { file, line }, cursor } }));
  return (
    <button
      className="link place"
      role={isInEditor ? undefined : 'link'}
      title={formatPlace(source, false)}
      onClick={() => (isInEditor ? revealLine(line) : show())}
    >
      {formatPlace(source, isBrief)}
    </button>
  );
}
