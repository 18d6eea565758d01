// The lanes of the processor, and of those who take turns on it.
import { formatPriority, type Id, NO_ID } from '@rtos/core';
import { formatCount } from '@rtos/text';
import { ACTIVITIES, type CpuSpans, type TaskLane, type Timeline } from '@rtos/timeline';
import {
  type InterruptRow,
  type ProcessorRow,
  type ProcessorTone,
  type ProcessorUse,
  READY,
  RUNNING,
  type TaskRow,
} from './lanes';
import { groupNamesakes, joinTables } from './namesakes';
import { Occupancy } from './occupancy';

const TONES: readonly ProcessorTone[] = ['interrupt', 'running', 'spinning', 'idle', 'asleep'];

export function processorLane({ cpu, interrupts }: Timeline): ProcessorRow {
  const handlers = new Set(interrupts.map(({ id }) => id));
  const toneOf = (row: number): ProcessorTone => {
    const activity = ACTIVITIES[cpu.activity[row] as number];
    if (activity === 'asleep') return activity;
    if (!cpu.busy[row]) return 'idle';
    if (activity === 'spinning') return activity;
    return handlers.has(cpu.actor[row] as Id) ? 'interrupt' : 'running';
  };
  const rows = groupRows(cpu, toneOf);
  const parts = TONES.filter((tone) => rows.has(tone)).map((tone) => ({
    tone,
    occupancy: new Occupancy(cpu, rows.get(tone)),
  }));
  return {
    kind: 'processor',
    name: 'Processor',
    ids: [],
    spans: cpu,
    all: new Occupancy(cpu),
    parts,
    toneOf,
  };
}

/** The most urgent comes first, so that preemption always goes up the screen. */
export function actorLanes({ cpu, interrupts, tasks }: Timeline): {
  interrupts: InterruptRow[];
  tasks: TaskRow[];
} {
  const rowsByActor = groupRows(cpu, (row) => cpu.actor[row] as Id);
  function useOf(ids: readonly Id[]): ProcessorUse {
    const rows = ids.flatMap((id) => rowsByActor.get(id) ?? []);
    const doing = (activity: string): Occupancy =>
      new Occupancy(
        cpu,
        rows.filter((row) => ACTIVITIES[cpu.activity[row] as number] === activity),
      );
    return { all: new Occupancy(cpu, rows), spinning: doing('spinning'), asleep: doing('asleep') };
  }
  const tookTime = ({ id }: TaskLane): boolean => rowsByActor.has(id);
  const shown = tasks.filter((task) => task.role !== 'main' || tasks.length === 1 || tookTime(task));
  const rank = ({ role, priority }: TaskLane): number =>
    role === 'main' ? -2 : role === 'idle' ? -1 : priority;
  return {
    interrupts: interrupts
      .filter(({ role }) => role !== 'start')
      .sort((a, b) => a.priority - b.priority || b.irq - a.irq)
      .map((lane) => ({
        kind: 'interrupt',
        name: lane.name,
        badge: formatPriority(lane.priority),
        ids: [lane.id],
        lane,
        spans: lane.spans,
        active: Occupancy.of(lane.spans, (row) => lane.spans.count[row] === 1),
        processor: useOf([lane.id]),
      })),
    tasks: groupNamesakes(
      shown,
      ({ spans }) => spans.start[0] ?? -Infinity,
      ({ spans }) => spans.end.at(-1) ?? Infinity,
    )
      .sort(([a], [b]) => rank(b) - rank(a))
      .map((group) => taskLane(group, useOf(group.map(({ id }) => id)))),
  };
}

function taskLane(namesakes: [TaskLane, ...TaskLane[]], processor: ProcessorUse): TaskRow {
  const [{ name, role, priority }] = namesakes;
  const spans = joinTables(namesakes.map((task) => task.spans));
  return {
    kind: 'task',
    name: namesakes.length > 1 ? `${name} ×${formatCount(namesakes.length)}` : name,
    badge: role === 'main' ? undefined : String(priority),
    ids: namesakes.map(({ id }) => id),
    isIdle: role === 'idle',
    spans,
    running: Occupancy.of(spans, (row) => spans.state[row] === RUNNING),
    ready: Occupancy.of(spans, (row) => spans.state[row] === READY),
    blocked: Occupancy.of(spans, (row) => spans.object[row] !== NO_ID),
    processor,
  };
}

function groupRows<Key>({ length }: CpuSpans, keyOf: (row: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let row = 0; row < length; row++) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}
