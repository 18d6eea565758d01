import { analyse, type AnalysisOptions } from '@rtos/analysis';
import { type Cycles, type Id, type RtosEvent, tickPeriodOf } from '@rtos/core';
import { createSystem, type Design, type System } from '@rtos/system';
import { isArrival, type Source } from '../departure';
import { Random } from '../random';
import { AlignmentSurvey } from './alignments';
import { RaceSurvey } from './races';
import { TrialVariation } from './trial-variation';
import { followSites } from './sites';
import type { Trial, TrialResult } from './types';
import { WindowSurvey } from './windows';

export interface TrialOptions extends AnalysisOptions {
  /** Whether the tick's phase varies too. For compiled firmware it always does. */
  readonly tickPhase?: boolean;
  /** Whether the tick count may also start just before it wraps. */
  readonly tickWrap?: boolean;
  /** Runs the system in place of `system.run()`, as under a watchdog. */
  readonly run?: (system: System) => void;
}

/** Makes one of the runs that `planExploration` asks for. The result depends only on the arguments. */
export function runTrial(
  design: Design,
  { moves, surveySeed }: Trial,
  options: TrialOptions = {},
): TrialResult {
  const random = new Random(surveySeed ?? 0);
  const windows = new WindowSurvey(random);
  const alignments = new AlignmentSurvey(random);
  const races = new RaceSurvey();
  const tickPhase = options.tickPhase === true || design.variesTickPhase === true;
  const varies = ({ kind }: Source): boolean =>
    (kind !== 'tick' || tickPhase) && (kind !== 'wrap' || options.tickWrap === true);
  const tickPeriod = (): Cycles => tickPeriodOf(system.settings);
  const variation = new TrialVariation(moves, {
    now: () => system.now,
    tickPeriod,
    chosen(choice) {
      if (surveySeed === undefined || !varies(choice) || choice.kind === 'wrap') return;
      (isArrival(choice.kind) ? windows : alignments).begin(choice);
      races.begin(choice);
    },
  });
  const system: System = createSystem(design, { variation, exactCalls: 0 });
  const analysis = analyse(system.bus, options);
  if (surveySeed !== undefined) survey(system, variation, windows, alignments, races);

  if (options.run) options.run(system);
  else system.run();
  system.dispose();

  return {
    findings: analysis.findings,
    departures: variation.departures,
    varied: [...variation.varied.values()].filter(varies),
    sightings: [...races.points(tickPeriod()), ...windows.points, ...alignments.points(tickPeriod())],
    responses: analysis.statistics.tasks.flatMap(({ name, role, response }) =>
      response && role !== 'idle' ? { task: name, cycles: response.max, at: response.maxAt } : [],
    ),
    cpuClockHz: system.settings.cpuClockHz,
  };
}

function survey(
  { bus }: System,
  variation: TrialVariation,
  windows: WindowSurvey,
  alignments: AlignmentSurvey,
  races: RaceSurvey,
): void {
  followSites(bus, {
    reached(site, at) {
      variation.reached(site, at);
      windows.reached(site, at);
    },
    lasted(site, from, length) {
      windows.lasted(site, from, length);
      alignments.lasted(site, from, length);
    },
  });
  const lines = new Map<Id, RtosEvent<'interruptConnected'>>();
  bus.handle({
    interruptConnected: (line) => lines.set(line.interrupt, line),
    raceWindow: (window) => races.opened(window),
    interruptPended({ interrupt, at }) {
      const line = lines.get(interrupt);
      if (line?.role !== 'device' && line?.role !== 'tick') return;
      const moment = { name: line.name, isTick: line.role === 'tick', at };
      alignments.cameDue(moment);
      races.cameDue(moment);
    },
  });
}
