import { formatTime } from '@rtos/core';
import { describeDeparture, type Exploration, type Reproduction, type Varied } from '@rtos/explore';
import { counted, formatCount, oneLine } from '@rtos/text';
import colours from 'picocolors';
import { findingText } from '../report/findings';
import { table } from '../terminal/table';
import type { ExploreOptions } from './options';
import { replayCommand } from './replay-command';

const MOST_LISTED = 8;

const NOTHING_VARIES = `Nothing varies in this design, so its one run is all that there is to try. Declare what varies on the device:
  jitter: 50us                on an interrupt, for how late each arrival may be
  work(100, 400)              for code whose time is a range
  raiseAfter(dma, 1ms, 5ms)   for a transfer whose time is a range
  --tick-phase                to vary when the first tick comes
  --tick-wrap                 to start just before the tick count wraps`;

const NOT_REPEATABLE =
  'The same timing gave another run when it was tried again. Keep all state inside main, and use no clock or Math.random.';

export function explorationJson(exploration: Exploration, name: string, options: ExploreOptions): object {
  const withCommand = (each: Reproduction): object => ({
    ...each,
    command: replayCommand(name, options, each.token),
  });
  return {
    ...exploration,
    shard: options.shard ?? { index: 1, count: 1 },
    findings: exploration.findings.map(withCommand),
    worstResponses: exploration.worstResponses.map(withCommand),
  };
}

export function explorationText(exploration: Exploration, name: string, options: ExploreOptions): string {
  const { findings, cpuClockHz, varied, outcome } = exploration;
  const command = (token: string): string => oneLine(replayCommand(name, options, token));
  return [
    varied.length > 0 && variedText(varied),
    // A search that a failure cut short says little about the worst case.
    outcome === 'no-failure-found' && responsesText(exploration, command('TOKEN')),
    ...findings.map(
      (finding) => `${findingText(finding, cpuClockHz)}\n${reproductionText(finding, command)}`,
    ),
    verdictOf(exploration, options),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function variedText(varied: readonly Varied[]): string {
  const rows = varied.map(({ kind, name, occurrences, mostCycles }) => [
    {
      arrival: `arrival of ${name}`,
      raise: `raiseAfter of ${name}`,
      value: `value for ${name}`,
      work: `work in ${name}`,
      tick: "the tick's phase",
      wrap: "the tick count's wrap",
    }[kind],
    occurrences,
    mostCycles,
  ]);
  return table(['what varies', 'times', 'by up to (cycles)'], rows);
}

function responsesText({ worstResponses, cpuClockHz }: Exploration, command: string): string {
  if (worstResponses.length === 0) return '';
  const rows = worstResponses.map(({ task, cycles, plainCycles, token }) => [
    task,
    plainCycles === undefined ? '-' : formatTime(plainCycles, cpuClockHz),
    formatTime(cycles, cpuClockHz),
    token,
  ]);
  return `${table(['response of', 'first run', 'worst seen', 'token'], rows)}\n${colours.dim(`Repeat one with: ${command}`)}`;
}

function reproductionText(
  { departures, token, repeatable }: Reproduction,
  command: (token: string) => string,
): string {
  const unlisted = departures.length - MOST_LISTED;
  const lines = [
    departures.length === 0
      ? 'The first run has it, with nothing varied.'
      : `It takes ${counted(departures.length, 'change')} of timing:`,
    ...departures.slice(0, MOST_LISTED).map((departure) => `  ${oneLine(describeDeparture(departure))}`),
    ...(unlisted > 0 ? [`  and ${unlisted} more`] : []),
    repeatable ? 'Repeat it with:' : NOT_REPEATABLE,
    `  ${colours.bold(command(token))}`,
  ];
  return lines.map((line) => `  ${line}`).join('\n');
}

function verdictOf(
  { outcome, runs, seed, places, findings, interrupted }: Exploration,
  { shard, ignore }: ExploreOptions,
): string {
  const terms = [
    `seed ${seed}`,
    shard && `shard ${shard.index}/${shard.count}`,
    ignore && `ignoring ${[...new Set(ignore)].join(', ')}`,
  ]
    .filter(Boolean)
    .join(', ');
  if (outcome === 'nothing-varies') return NOTHING_VARIES;
  if (outcome === 'failed')
    return runs === 1
      ? 'The first run fails already, so no other was tried. Mend that first.'
      : `Run ${formatCount(runs)} failed (${terms}).`;
  const warnings =
    findings.length > 0 ? ` ${counted(findings.length, 'warning')} would fail with --strict.` : '';
  return `${interrupted ? 'Stopped by Ctrl-C. ' : ''}No failure in ${counted(runs, 'run')}, aimed at ${counted(places, 'race window')} (${terms}).${warnings}
That is no proof: a timing that was not tried may still fail. More --runs or another --seed tries others.`;
}
