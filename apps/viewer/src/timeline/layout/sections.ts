import { type Cycles, formatPriority, type RtosEvent } from '@rtos/core';
import type { ObjectTrack, Series, Spans } from '@rtos/timeline';
import { formatBytes, formatLevel, formatValue } from '../../format';
import type { Run } from '../../session/store';
import { actorLanes, processorLane } from './actor-lanes';
import {
  type InterruptRow,
  type Lane,
  levelLane,
  type MomentRow,
  type Section,
  type StretchRow,
} from './lanes';
import { groupNamesakes, joinTables } from './namesakes';
import { Occupancy } from './occupancy';

/** Every lane that a run has. */
export function sectionsOf(run: Run): Section[] {
  const { timeline } = run;
  const { heap, values, intervals, marks } = timeline;
  const { interrupts, tasks } = actorLanes(timeline);
  const sections: Section[] = [
    { title: 'Processor', lanes: [processorLane(timeline)] },
    { title: 'Interrupts', lanes: [...interrupts.filter((lane) => !isSilent(lane)), ...holdLanes(run)] },
    { title: 'Tasks', lanes: tasks },
    {
      title: 'Values and marks',
      lanes: [
        ...values.map(({ name, series }) => levelLane(name, 'value', series, 0, formatValue)),
        ...intervals.map(({ name, spans }) => stretchLane(name, 'value', spans, () => [name])),
        ...marks.map(({ name, instants }): Lane => ({
          kind: 'moments',
          name,
          ids: [],
          tone: 'value',
          instants,
        })),
      ],
    },
    { title: 'Board', lanes: boardLanes(run).filter(({ instants }) => instants.length > 0) },
    {
      title: 'Resources',
      lanes: [
        { kind: 'load', name: 'CPU load', ids: [] },
        ...objectLanes(run),
        ...(heap ? [levelLane('Free heap', 'heap', heap.freeBytes, heap.totalBytes, formatBytes)] : []),
      ],
    },
    { title: 'Never ran', lanes: interrupts.filter(isSilent) },
  ];
  return sections.filter(({ lanes }) => lanes.length > 0);
}

const isSilent = ({ lane }: InterruptRow): boolean =>
  lane.role === 'device' && lane.spans.length + lane.lost.length === 0;

function stretchLane(
  name: string,
  tone: StretchRow['tone'],
  spans: Spans,
  describe: StretchRow['describe'],
): StretchRow {
  return { kind: 'stretch', name, ids: [], tone, spans, active: new Occupancy(spans), describe };
}

function holdLanes({ timeline: { masked, schedulerSuspended } }: Run): StretchRow[] {
  return [
    stretchLane('Masked', 'hold', masked, (row) => [
      masked.global[row] ? 'all masked' : `masked from ${formatPriority(masked.level[row] as number)}`,
    ]),
    stretchLane('Scheduler suspended', 'hold', schedulerSuspended, () => ['suspended']),
  ].filter(({ spans }) => spans.length > 0);
}

function boardLanes({ trace, timeline: { console, assumptions } }: Run): MomentRow[] {
  const printed = (row: number): string => console.text[row] as string;
  const assumed = (row: number): string =>
    (trace.event(assumptions.event[row] as number) as RtosEvent<'assumed'>).text;
  return [
    {
      kind: 'moments',
      name: 'Console',
      ids: [],
      tone: 'hold',
      instants: console,
      describe: printed,
      tab: 'console',
    },
    {
      kind: 'moments',
      name: 'Assumed',
      ids: [],
      tone: 'warning',
      instants: assumptions,
      describe: assumed,
      tab: 'board',
    },
  ];
}

function objectLanes(run: Run): Lane[] {
  return groupNamesakes(
    run.timeline.objects.filter(({ kind }) => kind !== 'co-routine'),
    ({ level }) => level.at[0] ?? -Infinity,
    ({ deletedAt }) => deletedAt ?? Infinity,
  ).map((namesakes) => objectLane(run, namesakes));
}

/** What is either so or not is drawn as stretches, and what has a count as a line. */
function objectLane({ trace }: Run, namesakes: [ObjectTrack, ...ObjectTrack[]]): Lane {
  const [first] = namesakes;
  const { name, kind, capacity } = first;
  const isMutex = kind.endsWith('mutex');
  if (!isMutex && kind !== 'timer' && kind !== 'binary-semaphore') {
    const levels = joinTables(namesakes.map(({ level }) => level));
    const lane = levelLane(name, 'level', levels, capacity, (level) => formatLevel(first, level));
    return { ...lane, goneAt: namesakes.at(-1)?.deletedAt };
  }
  const spans = joinTables(
    namesakes.map(({ level, deletedAt }) => stretchesAt(level, isMutex ? 0 : 1, deletedAt ?? trace.end)),
  );
  if (kind === 'timer')
    return { ...stretchLane(name, 'level-fill', spans, () => ['active']), otherwise: 'dormant' };
  if (!isMutex) return { ...stretchLane(name, 'level-fill', spans, () => ['given']), otherwise: 'taken' };
  const describe = (row: number): string[] => {
    const index = spans.event[row] as number;
    if (index < trace.header.recapEvents) return ['held'];
    const holder = trace.nameOf(trace.actorOf(index));
    return [`held by ${holder}`, holder];
  };
  return { ...stretchLane(name, 'level', spans, describe), namesEach: true, otherwise: 'free' };
}

function stretchesAt({ at, value, event }: Series, wanted: number, end: Cycles): Spans {
  const rows = Uint32Array.from(value.keys()).filter((row) => value[row] === wanted);
  return {
    length: rows.length,
    start: Float64Array.from(rows, (row) => at[row] as number),
    end: Float64Array.from(rows, (row) => at[row + 1] ?? end),
    event: rows.map((row) => event[row] as number),
  };
}
