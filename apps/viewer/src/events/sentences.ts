import { NO_ID, type RtosEvent, type SourceLocation } from '@rtos/core';
import { formatCount, formatDuration } from '@rtos/text';
import type { Trace } from '@rtos/trace';
import { formatHex } from '../format';
import { wordingOf } from './wording';

/** How far a call's return is looked for, which keeps a scroll smooth. */
const MOST_EVENTS_ON = 20_000;
const PASSES_OR_FAILS =
  /^x(?!.*(?:Get|Is|Buffer|EventGroup|Create(?!$))).*(?:Send|Receive|Peek|Take|Give|Notify|Create|Start|Stop|Reset|Change|Delete|Pend|Overwrite)/;
const TRUE_OR_FALSE = /^x.*(?:Is[A-Z]|DelayUntil|ResumeAll|ResumeFromISR|CheckForTimeOut)/;
const GIVES_ADDRESS = /^pv|Create|Handle$|Holder/;

export interface Sentence {
  readonly who: string;
  /** What they did. For a call, it is written as in C. */
  readonly text: string;
  readonly isCall: boolean;
  readonly source?: SourceLocation;
}

export function sentenceAt(trace: Trace, index: number): Sentence {
  const event = trace.event(index);
  const who = trace.nameOf(trace.actorOf(index));
  const { source } = ('finding' in event ? event.finding : event) as Pick<Sentence, 'source'>;
  if (event.type === 'callStarted') return { who, text: callOf(trace, event, index), isCall: true, source };
  if (event.type !== 'callReturned') return { who, text: wordingOf(event, trace), isCall: false, source };
  const result = resultOf(event);
  return {
    who,
    text: result ? `gets ${result} from ${event.name}` : `is back from ${event.name}`,
    isCall: false,
  };
}

/** What the call at `index` gave, and how much later if it took time. Nothing if it gave nothing at once. */
export function outcomeOf(trace: Trace, index: number): string | undefined {
  const actor = trace.actorOf(index);
  const end = Math.min(trace.length, index + MOST_EVENTS_ON);
  for (let next = index + 1, depth = 0; next < end; next++) {
    if (trace.actorOf(next) !== actor) continue;
    const type = trace.typeOf(next);
    if (type === 'callStarted') depth++;
    if (type !== 'callReturned' || depth-- > 0) continue;
    const cycles = trace.timeOf(next) - trace.timeOf(index);
    const later = cycles > 0 && `after ${formatDuration(cycles, trace.reset.settings.cpuClockHz)}`;
    const result = resultOf(trace.event(next) as RtosEvent<'callReturned'>);
    return later ? `${result ?? 'returns'} ${later}` : result;
  }
  return undefined;
}

function callOf(trace: Trace, { name, object }: RtosEvent<'callStarted'>, index: number): string {
  const next = index + 1 < trace.length ? trace.event(index + 1) : undefined;
  const values = next?.type === 'callArguments' ? next.values : [];
  return `${name}(${[...(object === NO_ID ? [] : [trace.nameOf(object)]), ...values].join(', ')})`;
}

function resultOf({ name, result }: RtosEvent<'callReturned'>): string | undefined {
  if (result === undefined) return undefined;
  if (result <= 1 && TRUE_OR_FALSE.test(name)) return result ? 'pdTRUE' : 'pdFALSE';
  if (result <= 1 && PASSES_OR_FAILS.test(name)) return result ? 'pdPASS' : 'pdFAIL';
  if (GIVES_ADDRESS.test(name)) return result ? formatHex(result) : 'NULL';
  return name.includes('EventGroup') ? formatHex(result, 2) : formatCount(result);
}
