import './profile.css';
import type { CallNode, ContextProfile, FunctionProfile, Profile } from '@rtos/firmware';
import { formatCount, formatDuration, formatShare } from '@rtos/text';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { formatBytes } from '../format';
import { type Run, useRun } from '../session/store';
import { Bar } from '../ui/bar';
import { Card, Empty } from '../ui/card';
import { MomentLink, Place } from '../ui/links';
import { Name } from '../ui/name';
import { useAnswer } from '../ui/use-answer';
import { useFirst } from '../ui/use-first';
import { type SortedColumn, useSorted } from '../ui/use-sorted';
import { FlameGraph } from './flame-graph';

const COLUMNS: readonly SortedColumn<FunctionProfile>[] = [
  { title: 'Function', isText: true, key: (row) => row.function },
  { title: 'Own', means: 'Without the functions that it calls', key: ({ ownCycles }) => ownCycles },
  { title: 'Total', key: ({ cycles }) => cycles },
  { title: 'Calls', key: ({ calls }) => calls },
  { title: 'Longest call', key: ({ longestCall }) => longestCall.cycles },
];

/** Profiling slows a run, so it is a run of its own, made when it is first wanted. */
const profiles = new WeakMap<Run['trace'], Promise<Profile>>();

export function ProfilePanel(): ReactElement {
  const { trace, host } = useRun();
  const ask = useCallback(() => {
    const profile = profiles.get(trace) ?? (host?.profile?.(trace.end) as Promise<Profile>);
    profiles.set(trace, profile);
    return profile;
  }, [trace, host]);
  const { value: profile, failure, isStale } = useAnswer(host?.profile && ask);
  if (!host?.profile)
    return (
      <Empty title="A trace holds no profile">
        Open the firmware itself: with rtos view, or by dropping its ELF file here.
      </Empty>
    );
  if (failure) return <Empty title="The firmware could not be profiled">{failure}</Empty>;
  return profile && !isStale ? (
    <Contexts profile={profile} />
  ) : (
    <Empty title="Running it again, to profile it…" />
  );
}

function Contexts({ profile }: { profile: Profile }): ReactElement {
  const contexts = profile.contexts.filter(({ cycles }) => cycles > 0).sort((a, b) => b.cycles - a.cycles);
  const [chosenId, choose] = useState<number>();
  const chosen =
    contexts.find(({ id }) => id === chosenId) ?? contexts.find(({ name }) => name !== 'IDLE') ?? contexts[0];
  if (!chosen) return <Empty title="No instruction has run" />;
  return (
    <div className="profile">
      <nav aria-label="Tasks and handlers">
        {contexts.map(({ id, name, cycles }) => (
          <button key={id} aria-current={id === chosen.id} onClick={() => choose(id)}>
            <Name text={name} keepsTail />
            <span className="share">
              {formatShare(cycles / profile.cycles)}
              <Bar share={cycles / profile.cycles} />
            </span>
          </button>
        ))}
      </nav>
      <Details key={chosen.id} context={chosen} />
    </div>
  );
}

function Details({ context }: { context: ContextProfile }): ReactElement {
  const root = useMemo(() => rootOf(context), [context]);
  return (
    <div>
      <Card title="Where its time goes" aside="click a function to zoom">
        <FlameGraph root={root} />
      </Card>
      <Functions context={context} />
      <DeepestStack stack={context.stack} />
    </div>
  );
}

function rootOf({ name, cycles, calls }: ContextProfile): CallNode {
  return calls.length === 1
    ? (calls[0] as CallNode)
    : { function: name, calls: 1, ownCycles: 0, cycles, children: calls };
}

function Functions({ context }: { context: ContextProfile }): ReactElement {
  const { cpuClockHz } = useRun().timeline;
  const [sorted, heading] = useSorted(context.functions, COLUMNS);
  const [shown, more] = useFirst(sorted, 12);
  return (
    <Card title="Functions">
      <table className="table">
        {heading}
        <tbody>
          {shown.map(({ function: name, ownCycles, cycles, calls, longestCall }, index) => (
            <tr key={index}>
              <td>
                <Name text={name} className="code" />
              </td>
              <td>{formatDuration(ownCycles, cpuClockHz)}</td>
              <td>{formatDuration(cycles, cpuClockHz)}</td>
              <td>{formatCount(calls)}</td>
              <td>
                <MomentLink at={longestCall.at} text={formatDuration(longestCall.cycles, cpuClockHz)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Card>
  );
}

function DeepestStack({
  stack: { usedBytes, sizeBytes, at, path },
}: Pick<ContextProfile, 'stack'>): ReactElement {
  const aside = (
    <span>
      {formatBytes(usedBytes)}
      {sizeBytes !== undefined && ` of ${formatBytes(sizeBytes)}`}, at <MomentLink at={at} />
    </span>
  );
  return (
    <Card title="Deepest stack" aside={aside}>
      <table className="table">
        <tbody>
          {path.map(({ function: name, source, bytes }, depth) => (
            <tr key={depth}>
              <td>
                <Name text={name} className="code" />
              </td>
              <td>
                <Place source={source} isBrief />
              </td>
              <td>
                <span className="share">
                  {formatBytes(bytes)}
                  <Bar share={bytes / (usedBytes || 1)} />
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
