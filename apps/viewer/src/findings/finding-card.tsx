import {
  ChevronLeftIcon,
  ChevronRightIcon,
  CrossCircledIcon,
  ExclamationTriangleIcon,
} from '@radix-ui/react-icons';
import type { Actor, BacktraceFrame, Finding } from '@rtos/core';
import { formatCount, formatMoment, oneLine, printable } from '@rtos/text';
import { lastAtMost } from '@rtos/trace';
import type { ReactElement, ReactNode } from 'react';
import { goToFinding, goToMoment } from '../session/navigation';
import { useRun, useSession } from '../session/store';
import { Excerpt } from '../source/code';
import { IconButton } from '../ui/icon-button';
import { MomentLink, Place } from '../ui/links';
import { nextRepeat, timesOf } from './times';

const FRAMES_SHOWN = 8;

export function FindingCard({ finding }: { finding: Finding }): ReactElement {
  const { severity, code, at, who, count, message, cause, fix, source, backtrace, guess } = finding;
  const { cpuClockHz } = useRun().timeline;
  const times = timesOf(finding);
  const isAtCursor = useSession(({ cursor }) => times[lastAtMost(times, cursor.at)] === cursor.at);
  return (
    <article className={`finding ${severity}`} aria-current={isAtCursor}>
      {severity === 'fault' ? <CrossCircledIcon /> : <ExclamationTriangleIcon />}
      <div>
        <header>
          <button className="finding-title" onClick={() => goToFinding(finding)}>
            <b>{oneLine(code)}</b> {severity} at {formatMoment(at, cpuClockHz)}, in <bdi>{labelOf(who)}</bdi>
          </button>
          <Place source={source} />
          {count > 1 && <Repeats finding={finding} />}
        </header>
        <p>{printable(message)}</p>
        {cause && (
          <Remark label="Cause">
            At <MomentLink at={cause.at} />, <bdi>{labelOf(cause.who)}</bdi> {printable(cause.action)}.{' '}
            <Place source={cause.source} />
          </Remark>
        )}
        {backtrace && backtrace.length > 1 && (
          <Remark label="Calls">
            <Calls frames={backtrace} />
          </Remark>
        )}
        {guess && <Remark label="Guess">{printable(guess)}</Remark>}
        <Remark label="Fix">{printable(fix)}</Remark>
      </div>
      <div className="finding-sides">
        {cause?.source && <Excerpt source={cause.source} caption={<Side title="Cause" {...cause} />} />}
        {source && <Excerpt source={source} caption={<Side title="Here" {...finding} />} />}
      </div>
    </article>
  );
}

function Remark({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <p>
      <span className="finding-label">{label}</span>
      {children}
    </p>
  );
}

function Side({
  title,
  who,
  at,
  source,
}: { title: string } & Pick<Finding, 'who' | 'at' | 'source'>): ReactElement {
  return (
    <>
      <span>
        <b>{title}</b> <bdi>{labelOf(who)}</bdi>, at <MomentLink at={at} />
      </span>
      <Place source={source} />
    </>
  );
}

function Calls({ frames }: { frames: readonly BacktraceFrame[] }): ReactElement[] {
  return frames.slice(0, FRAMES_SHOWN).map((frame, depth) => (
    <span key={depth} className="finding-call">
      {depth > 0 && '← '}
      <bdi className="code">{oneLine(frame.function)}</bdi>
      <Place source={frame.source} />{' '}
    </span>
  ));
}

function Repeats({ finding }: { finding: Finding }): ReactElement {
  const times = timesOf(finding);
  const cursorAt = useSession(({ cursor }) => cursor.at);
  const place = lastAtMost(times, cursorAt);
  const stepper = (direction: -1 | 1): ReactElement => {
    const repeat = nextRepeat([finding], cursorAt, direction);
    const [icon, label] =
      direction < 0 ? [ChevronLeftIcon, 'Previous time'] : [ChevronRightIcon, 'Next time'];
    return (
      <IconButton
        icon={icon}
        label={label}
        disabled={!repeat}
        onClick={() => repeat && goToMoment(repeat.at)}
      />
    );
  };
  return (
    <span className="finding-repeats">
      {stepper(-1)}
      <span className="tag">
        {times[place] === cursorAt
          ? `${formatCount(place + 1)} of ${formatCount(finding.count)}`
          : `${formatCount(finding.count)} times`}
      </span>
      {stepper(1)}
    </span>
  );
}

const labelOf = ({ kind, name }: Actor): string => (kind === 'main' ? 'main' : `${kind} "${oneLine(name)}"`);
