import type { HeaderReview, InterruptFigures, PriorityRange } from '@rtos/config-header';
import { ARM_LAYOUT, formatPriority } from '@rtos/core';
import { formatCount } from '@rtos/text';
import { table } from '../terminal/table';

const UNITS: readonly (readonly [name: string, seconds: number])[] = [
  ['days', 86_400],
  ['hours', 3600],
  ['minutes', 60],
  ['s', 1],
  ['ms', 1e-3],
];

/** In the largest unit that suits it. */
function durationText(seconds: number): string {
  const [unit, length] = UNITS.find(([, each]) => seconds >= (each > 1 ? 2 * each : each)) ?? ['µs', 1e-6];
  return `${Number((seconds / length).toPrecision(4))} ${unit}`;
}

export function timeText({ tick }: HeaderReview): string {
  const [reload, ticks] = [tick.sysTickReload, tick.longestDelayTicks].map((count) => formatCount(count));
  return [
    `Tick period: ${durationText(tick.periodSeconds)} (SysTick reload ${reload})`,
    `Longest delay: ${durationText(tick.longestDelaySeconds)} (${ticks} ticks, ${tick.bits} bits)`,
  ].join('\n');
}

export function interruptTable({ priorityBits, mayCallKernel, mustNotCallKernel }: InterruptFigures): string {
  const span = (from: string, to: string): string => (from === to ? from : `${from} to ${to}`);
  const cells = (range: PriorityRange | undefined): string[] =>
    range === undefined
      ? ['none', 'none']
      : [
          span(`${range.from.level}`, `${range.to.level}`),
          span(formatPriority(range.from.register), formatPriority(range.to.register)),
        ];
  return table(
    [`interrupt priorities (${priorityBits} bits)`, 'NVIC_SetPriority', 'register'],
    [
      ['must not call the kernel', ...cells(mustNotCallKernel)],
      ['may call its FromISR functions', ...cells(mayCallKernel)],
    ],
  );
}

export function sizeTable({ sizes, settings }: HeaderReview): string {
  const rows: [isPresent: boolean, name: string, bytes: number, plus: string][] = [
    [true, 'task', sizes.task, `its stack, at ${ARM_LAYOUT.stackWordSize} bytes a word`],
    [true, 'queue', sizes.queue, 'length × item size'],
    [true, settings.useMutexes ? 'semaphore or mutex' : 'semaphore', sizes.queue, ''],
    [settings.useEventGroups, 'event group', sizes.eventGroup, ''],
    [settings.useStreamBuffers, 'stream or message buffer', sizes.streamBuffer, 'its capacity + 1'],
    [settings.useTimers, 'timer', sizes.timer, ''],
    [settings.useTimers, 'timer command', sizes.timerCommand, ''],
    [settings.useCoRoutines, 'co-routine', sizes.coRoutine, ''],
  ];
  return table(
    ['object on Cortex-M3', 'bytes', 'plus'],
    rows.flatMap(([isPresent, ...cells]) => (isPresent ? [cells] : [])),
  );
}
