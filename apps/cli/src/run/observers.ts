import { analyse } from '@rtos/analysis';
import { formatTime } from '@rtos/core';
import { logCalls } from '@rtos/scenario';
import type { System } from '@rtos/system';
import { counted, printable } from '@rtos/text';
import { EXIT, reportBadInput } from '../exit';
import { findingsText, findingText } from '../report/findings';
import { describeLimits } from '../report/not-shown';
import { statisticsText } from '../report/statistics';
import { LinePrinter, print, printError, printJson } from '../terminal/output';
import { shortPath } from '../terminal/paths';
import type { FirmwareObserver } from './firmware';
import { Occupancy } from './occupancy';
import type { RunOptions } from './options';
import type { RangeChooser } from './ranges';
import { drawTimeline } from './timeline';

const WIDEST = 140;

export interface Observers {
  /** Passes on what has been gathered, between the slices of a real-time run. */
  flush(): void;
  /** Prints the report and closes any files, all at once: the process may end straight after. Gives the exit code. */
  finish(): number;
}

/** Subscribes whatever the options call for. */
export async function observe(
  system: System,
  file: string,
  options: RunOptions,
  ranges: RangeChooser,
): Promise<Observers> {
  const traces = options.trace !== undefined || options.traceLast !== undefined || options.withSources;
  const endTrace = traces
    ? (await import('../trace/record')).startTrace(system.bus, file, options)
    : undefined;
  const lines = new LinePrinter();
  const marks = options.marks === true || options.watch !== undefined;
  const endLog = options.log ? logCalls(system, (line) => lines.add(printable(line)), { marks }) : undefined;
  const occupancy = options.log || options.json || options.bare ? undefined : new Occupancy(system.bus);
  const analysis =
    options.bare || (options.log && !options.strict) ? undefined : analyse(system.bus, options);
  const { cpuClockHz } = system.settings;
  const firmware =
    'image' in system.design ? (await import('./firmware')).observeFirmware(system, options) : undefined;
  // The call log looks for no warnings, but it must not pass over a doubt about the names in it.
  if (options.log && !analysis) {
    system.bus.handle({
      warned: ({ finding }) =>
        finding.code === 'guessed-encoding' && printError(findingText(finding, cpuClockHz)),
    });
  }

  const report = (): number => {
    const findings = analysis?.findings ?? (system.fault ? [system.fault] : []);
    const statistics = analysis?.statistics;
    firmware?.close();
    const leftOut = analysis?.leftOut ?? [];
    const notShown =
      analysis && !system.fault
        ? [...analysis.notShown, ...ranges.notShown, ...describeLimits(system, statistics?.cpuLoad)]
        : [];
    if (endLog) {
      endLog();
      lines.flush();
      for (const finding of findings) printError(findingText(finding, cpuClockHz));
    } else if (options.json)
      printJson({ ...summaryOf(system, file), ...firmware?.json(), findings, leftOut, notShown, statistics });
    else {
      const width = Math.min(WIDEST, process.stdout.columns || 80);
      const timeline = occupancy && drawTimeline(occupancy, system.now, cpuClockHz, width);
      const figures = statistics && statisticsText(statistics, cpuClockHz);
      const verdict = (analysis || system.fault) && findingsText({ findings, leftOut, notShown }, cpuClockHz);
      print(
        [headline(system, file, firmware), timeline, figures, firmware?.notes(), verdict]
          .filter(Boolean)
          .join('\n\n'),
      );
    }
    return system.fault || firmware?.hasFailed || (options.strict && findings.length > 0)
      ? EXIT.finding
      : EXIT.ok;
  };
  // The trace is completed first, since a reader that closes the pipe ends the process.
  const finish = (): number => {
    try {
      endTrace?.();
    } catch (error) {
      report();
      return reportBadInput(error);
    }
    return report();
  };
  const flush = (): void => {
    lines.flush();
    firmware?.flush();
  };
  return { flush, finish };
}

function summaryOf(
  { design, now, duration, contextSwitches, settings, status }: System,
  file: string,
): object {
  const outcome = status !== 'paused' ? status : now < duration ? 'interrupted' : 'ended';
  return {
    file,
    port: design.port.name,
    heap: design.heap?.name ?? null,
    outcome,
    cycles: now,
    cpuClockHz: settings.cpuClockHz,
    contextSwitches,
  };
}

function headline(
  { design, now, contextSwitches, settings, status }: System,
  file: string,
  firmware: FirmwareObserver | undefined,
): string {
  const heap = settings.supportDynamicAllocation ? design.heap?.name : undefined;
  const plugIns = [design.port.name, ...(firmware ? [firmware.kernel, heap] : [heap ?? 'no heap'])]
    .filter(Boolean)
    .join(', ');
  const verb =
    firmware?.ending ??
    { paused: 'ran for', finished: 'main returned after', faulted: 'stopped after' }[status];
  const switches = counted(contextSwitches, 'context switch', 'context switches');
  return printable(
    `${shortPath(file)} (${plugIns}): ${verb} ${formatTime(now, settings.cpuClockHz)}, with ${switches}`,
  );
}
