import './findings.css';
import { CrossCircledIcon, ExclamationTriangleIcon } from '@radix-ui/react-icons';
import type { Actor, Finding } from '@rtos/core';
import { formatCount, formatMoment, oneLine, printable } from '@rtos/text';
import type { ReactElement } from 'react';
import { goToMoment } from '../session/navigation';
import { useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { MomentLink, Place } from '../ui/links';
import { useFirst } from '../ui/use-first';

export function FindingsPanel(): ReactElement {
  const findings = useSession(({ report }) => report?.findings);
  const faultFirst = [...(findings ?? [])].sort((a, b) => a.severity.localeCompare(b.severity));
  const [shown, more] = useFirst(faultFirst, 50);
  if (!findings) return <Empty title="Looking for problems…" />;
  if (findings.length === 0) {
    return (
      <Empty title="Nothing went wrong in this run">
        Faults, deadlocks, priority inversions, missed deadlines and lost events would be listed here.
      </Empty>
    );
  }
  return (
    <div className="findings">
      {shown.map((finding, index) => (
        <FindingCard key={index} finding={finding} />
      ))}
      {more}
    </div>
  );
}

function FindingCard({ finding }: { finding: Finding }): ReactElement {
  const { severity, code, at, who, count, message, cause, fix, source } = finding;
  const { cpuClockHz } = useRun().timeline;
  const isAtCursor = useSession(({ cursor }) => cursor.at === at);
  return (
    <article className={`finding ${severity}`} aria-current={isAtCursor}>
      {severity === 'fault' ? <CrossCircledIcon /> : <ExclamationTriangleIcon />}
      <div>
        <header>
          <button className="finding-title" onClick={() => goToMoment(at)}>
            <b>{oneLine(code)}</b> {severity} at {formatMoment(at, cpuClockHz)}, in <bdi>{labelOf(who)}</bdi>
          </button>
          {count > 1 && <span className="tag">{formatCount(count)} times</span>}
          <Place source={source} />
        </header>
        <p>{printable(message)}</p>
        {cause && (
          <p>
            <span className="finding-label">Cause</span>
            At <MomentLink at={cause.at} />, <bdi>{labelOf(cause.who)}</bdi> {printable(cause.action)}.{' '}
            <Place source={cause.source} />
          </p>
        )}
        <p>
          <span className="finding-label">Fix</span>
          {printable(fix)}
        </p>
      </div>
    </article>
  );
}

const labelOf = ({ kind, name }: Actor): string => (kind === 'main' ? 'main' : `${kind} "${oneLine(name)}"`);
