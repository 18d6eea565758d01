import { formatTime } from '@rtos/core';
import type { Profile } from '@rtos/firmware';
import { formatCount, formatDuration, formatShare } from '@rtos/text';
import { contextText, heading, lineText, placeText, topTable } from './wording';

export function functionsText({ contexts, cycles }: Profile, mostRows: number): string {
  const tables = contexts
    .filter((context) => context.cycles > 0)
    .toSorted((a, b) => b.cycles - a.cycles)
    .map((context) => {
      const rows = context.functions.map(({ longestCall, ...each }) => [
        each.function,
        each.ownCycles,
        formatShare(each.ownCycles / context.cycles),
        each.cycles,
        each.calls,
        `${longestCall.returned ? '' : '>'}${formatCount(longestCall.cycles)}`,
        lineText(each),
      ]);
      const title = `Cycles of ${contextText(context)}: ${formatCount(context.cycles)}, ${formatShare(context.cycles / cycles)} of the run`;
      return `${heading(title)}\n${topTable(['function', 'own', 'share', 'inclusive', 'calls', 'longest call', ''], rows, mostRows)}`;
    });
  return tables.join('\n\n');
}

export function maskedText({ masked, cpuClockHz }: Profile, mostRows: number): string {
  if (masked.length === 0) return '';
  const rows = masked.map(({ cycles, at, count, context, from, to }) => [
    placeText(from),
    to ? lineText(to) || to.function : 'still masked',
    context,
    cycles,
    formatDuration(cycles, cpuClockHz),
    formatTime(at, cpuClockHz),
    count,
  ]);
  return `${heading('Longest stretches with interrupts masked')}\n${topTable(['from', 'to', 'in', 'cycles', 'time', 'at', 'times'], rows, mostRows)}`;
}
