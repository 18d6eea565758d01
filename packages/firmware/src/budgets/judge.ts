import {
  type Actor,
  alignUp,
  type Cycles,
  cyclesIn,
  didYouMean,
  type Settings,
  type SourceLocation,
} from '@rtos/core';
import { counted, formatCount, formatDuration, formatShare } from '@rtos/text';
import type { ContextProfile, Profile, StackProfile } from '../profile/profile';
import { type BudgetResult, type Budgets, shareIn } from './budgets';

type Figures = Omit<Profile, 'files'>;

/** A result, with what to say if the budget is not kept. */
export interface Verdict {
  readonly result: BudgetResult;
  readonly message: string;
  readonly fix: string;
  readonly who?: Actor | undefined;
  readonly at?: Cycles | undefined;
  readonly source?: SourceLocation | undefined;
}

type Subject = Pick<BudgetResult, 'budget' | 'name' | 'unit' | 'limit'>;

const TOTAL = 'total';
const MAIN_STACK = 'main';
const profileShows = (what: string): string => `"rtos profile" shows ${what}.`;
const actorOf = ({ kind, name }: ContextProfile): Actor => ({ kind, name });

export function judge(budgets: Budgets, figures: Figures, settings: Settings): Verdict[] {
  const { load = {}, stackHeadroom = {}, heap, maskedTime, functions = {} } = budgets;
  const tasks = figures.contexts.filter(({ kind }) => kind === 'task');
  const everyStack = tasks.length > 0 ? tasks.map(({ name }) => name) : [MAIN_STACK];
  const loads = typeof load === 'object' ? Object.entries(load) : [[TOTAL, load] as const];
  const headrooms =
    typeof stackHeadroom === 'object'
      ? Object.entries(stackHeadroom)
      : everyStack.map((name) => [name, stackHeadroom] as const);
  return [
    ...loads.map(([name, share]) => judgeLoad(name, shareIn(share), figures)),
    ...headrooms.map(([name, bytes]) => judgeStack(name, bytes, figures)),
    ...(heap === undefined ? [] : [judgeHeap(heap, figures)]),
    ...(maskedTime === undefined ? [] : [judgeMask(cyclesIn(maskedTime, settings), figures)]),
    ...Object.entries(functions).map(([name, time]) =>
      judgeFunction(name, cyclesIn(time, settings), figures),
    ),
  ];
}

function measured(subject: Subject, value: number): BudgetResult {
  const isKept = subject.budget === 'stackHeadroom' ? value >= subject.limit : value <= subject.limit;
  return { ...subject, measured: value, isKept };
}

function untested(subject: Subject, reason: string, hint = ''): Verdict {
  return {
    result: { ...subject, measured: null, isKept: false },
    message: `${reason}, so its budget was never put to the test.${hint}`,
    fix: 'Make the run reach it, with more time or with input in the board file, or take the budget out.',
  };
}

function timeText(cycles: Cycles, { cpuClockHz }: Figures): string {
  return `${counted(cycles, 'cycle')} (${formatDuration(cycles, cpuClockHz)})`;
}

function judgeLoad(name: string, limit: number, { contexts, cycles, cpuLoad }: Figures): Verdict {
  const subject: Subject = { budget: 'load', name: name === TOTAL ? null : name, unit: 'share', limit };
  const context = name === TOTAL ? undefined : contexts.find((each) => each.name === name);
  if (!context && name !== TOTAL)
    return untested(
      subject,
      `No task or handler "${name}" ran`,
      didYouMean(name, [TOTAL, ...contexts.map((each) => each.name)]),
    );
  const share = context ? context.cycles / Math.max(1, cycles) : cpuLoad;
  return {
    result: measured(subject, share),
    message: `${context ? `"${name}" took` : 'The load was'} ${formatShare(share)} of the processor's time, and the budget is ${formatShare(limit)}.`,
    fix: profileShows('which functions take it'),
    who: context && actorOf(context),
  };
}

function judgeStack(name: string, limit: number, { contexts, mainStack }: Figures): Verdict {
  const subject: Subject = { budget: 'stackHeadroom', name, unit: 'bytes', limit };
  const tasks = contexts.filter(({ kind }) => kind === 'task');
  const task = tasks.find((each) => each.name === name);
  const stack: StackProfile | undefined = task?.stack ?? (name === MAIN_STACK ? mainStack : undefined);
  if (!stack)
    return untested(
      subject,
      `No task "${name}" ran`,
      didYouMean(name, [MAIN_STACK, ...tasks.map((each) => each.name)]),
    );
  const { headroomBytes, sizeBytes = 0, path, at } = stack;
  if (headroomBytes === undefined)
    return {
      ...untested(subject, 'The file does not say how large the main stack is'),
      fix: 'Define _Min_Stack_Size in the linker script.',
    };
  const calls = path.map((frame) => frame.function).filter((each, index, all) => each !== all[index - 1]);
  return {
    result: measured(subject, headroomBytes),
    message: `The ${task ? `stack of task "${name}"` : 'main stack'} has ${counted(headroomBytes, 'byte')} of headroom, and the budget asks for ${formatCount(limit)}.${calls.length > 0 ? ` It was deepest in ${calls.join(' > ')}.` : ''}`,
    fix: `Give it at least ${counted(alignUp(sizeBytes + limit - headroomBytes, 8), 'byte')}, or make that path shallower.`,
    who: task && actorOf(task),
    at,
    source: path.findLast(({ source }) => source)?.source,
  };
}

function judgeHeap(limit: number, { peakHeapBytes, heap }: Figures): Verdict {
  const subject: Subject = { budget: 'heap', name: null, unit: 'bytes', limit };
  const sites = heap.filter((site) => site.heap === 'FreeRTOS');
  if (sites.length === 0) return untested(subject, "No use of FreeRTOS's heap was seen");
  const failed = sites.find(({ failures }) => failures > 0);
  const result = measured(subject, peakHeapBytes);
  return {
    // What was refused is not in the peak.
    result: { ...result, isKept: result.isKept && !failed },
    message: `The heap had ${counted(peakHeapBytes, 'byte')} in use at once${failed ? ' and was asked for more than it had' : ''}, and the budget is ${formatCount(limit)}.`,
    fix: profileShows('which lines take it'),
    source: (failed ?? sites[0])?.source,
  };
}

function judgeMask(limit: Cycles, figures: Figures): Verdict {
  const [longest] = figures.masked;
  const context = figures.contexts.find(({ name }) => name === longest?.context);
  return {
    result: measured({ budget: 'maskedTime', name: null, unit: 'cycles', limit }, longest?.cycles ?? 0),
    message: `Interrupts were masked for ${timeText(longest?.cycles ?? 0, figures)} from ${longest?.from.function}, and the budget is ${timeText(limit, figures)}.`,
    fix: `Move work out of the masked stretch. ${profileShows('the longest ones')}`,
    who: context && actorOf(context),
    at: longest?.at,
    source: longest?.from.source,
  };
}

function judgeFunction(name: string, limit: Cycles, figures: Figures): Verdict {
  const subject: Subject = { budget: 'functions', name, unit: 'cycles', limit };
  const [worst] = figures.contexts
    .flatMap((context) =>
      context.functions.filter((each) => each.function === name).map((each) => ({ context, ...each })),
    )
    .sort((a, b) => b.longestCall.cycles - a.longestCall.cycles);
  if (!worst) return untested(subject, `${name} was never called, unless inlined`);
  const { cycles, at, returned } = worst.longestCall;
  return {
    result: measured(subject, cycles),
    message: `A call of ${name} ${returned ? 'took' : 'had not returned after'} ${timeText(cycles, figures)}, and the budget is ${timeText(limit, figures)}.`,
    fix: profileShows('where they go'),
    who: actorOf(worst.context),
    at,
    source: worst.source,
  };
}
