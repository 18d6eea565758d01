import type { Cycles } from '@rtos/core';
import { formatDuration, formatMoment } from '@rtos/text';
import type { ReactElement } from 'react';
import { formatPlace } from '../format';
import { revealLine, usePlayground } from '../playground/store';
import { goToMoment, goToStretch } from '../session/navigation';
import { useRun } from '../session/store';
import type { Failure } from '../worker/protocol';

export function MomentLink({ at, text }: { at: Cycles; text?: string }): ReactElement {
  const moment = formatMoment(at, useRun().timeline.cpuClockHz);
  return (
    <button className="link" title={`Go to ${moment}`} onClick={() => goToMoment(at)}>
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

/** A link if the file is the one in the editor. */
export function Place({ source }: { source: Failure['source'] }): ReactElement | undefined {
  const isInEditor = usePlayground(({ isOpen, file }) => isOpen && file === source?.file);
  if (!source) return undefined;
  const { line } = source;
  if (!isInEditor || !line) return <bdi className="place">{formatPlace(source)}</bdi>;
  return (
    <button className="link place" onClick={() => revealLine(line)}>
      {formatPlace(source)}
    </button>
  );
}
