import './statistics.css';
import type { Statistics, Stretch } from '@rtos/analysis';
import { formatCount, formatDuration, formatShare } from '@rtos/text';
import { type ReactElement, useState } from 'react';
import { useRun, useSession } from '../session/store';
import { Card, Empty } from '../ui/card';
import { type Fact, Facts, Figures } from '../ui/facts';
import { StretchLink } from '../ui/links';
import { Name } from '../ui/name';
import { Histogram } from './histogram';
import { type Focus, StatisticsTable } from './statistics-table';
import * as columns from './tables';

export function StatisticsPanel(): ReactElement {
  const statistics = useSession(({ report }) => report?.statistics);
  return statistics ? <Tables statistics={statistics} /> : <Empty title="Measuring…" />;
}

function Tables({ statistics }: { statistics: Statistics }): ReactElement {
  const { cpuLoad, contextSwitches, longestMasked, longestSuspended } = statistics;
  const [focus, onFocus] = useState(() => firstFocus(statistics));
  const longest = (label: string, stretch: Stretch | undefined): Fact[] =>
    stretch ? [[label, <StretchLink {...stretch} />]] : [];
  const table = <Row extends { name: string }>(
    title: string,
    rows: readonly Row[],
    shown: columns.Column<Row>[],
  ): ReactElement => (
    <StatisticsTable title={title} rows={rows} columns={shown} focus={focus} onFocus={onFocus} />
  );
  return (
    <div className="statistics">
      <div>
        {table('Tasks', statistics.tasks, columns.TASK_COLUMNS)}
        {table('Interrupts', statistics.interrupts, columns.INTERRUPT_COLUMNS)}
        {table('Queues, semaphores and buffers', statistics.queues, columns.QUEUE_COLUMNS)}
        {table('Mutexes', statistics.mutexes, columns.MUTEX_COLUMNS)}
        {table('Timers', statistics.timers, columns.TIMER_COLUMNS)}
        {table('Event groups', statistics.eventGroups, columns.EVENT_GROUP_COLUMNS)}
        {table('Intervals', statistics.intervals, columns.INTERVAL_COLUMNS)}
        {table('Marks', statistics.marks, columns.MARK_COLUMNS)}
        {table('Values', statistics.values, columns.VALUE_COLUMNS)}
      </div>
      <aside>
        <Card title="Whole run">
          <Figures
            figures={[
              ['CPU load', formatShare(cpuLoad)],
              ['Task switches', formatCount(contextSwitches)],
              ...longest('Longest masked', longestMasked),
              ...longest('Longest suspended', longestSuspended),
            ]}
          />
        </Card>
        {focus && <DistributionCard {...focus} />}
      </aside>
    </div>
  );
}

function firstFocus({ tasks }: Statistics): Focus | undefined {
  const column = columns.TASK_COLUMNS.find(({ title }) => title === 'Response');
  const task =
    tasks.find(({ response }) => response && response.max > response.min) ??
    tasks.find(({ response }) => response);
  return column && task?.response && { name: task.name, column, distribution: task.response };
}

function DistributionCard({ name, column, distribution }: Focus): ReactElement {
  const { cpuClockHz } = useRun().timeline;
  const { count, min, mean, p99, max, maxAt } = distribution;
  const time = (cycles: number): string => formatDuration(cycles, cpuClockHz);
  return (
    <Card title={column.title} aside={<Name text={name} />}>
      <figure className="distribution" title={column.means}>
        <Histogram distribution={distribution} binCount={28} />
        <figcaption>
          <span>{time(min)}</span>
          {max > min && <span>{time(max)}</span>}
        </figcaption>
      </figure>
      <Facts
        facts={[
          ['Samples', formatCount(count)],
          ['Mean', time(mean)],
          ['99th percentile', time(p99)],
          ['Worst', <StretchLink at={maxAt} cycles={max} />],
        ]}
      />
    </Card>
  );
}
