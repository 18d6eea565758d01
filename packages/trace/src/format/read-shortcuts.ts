// Setting fields by name takes most of the time of opening a trace. So the types that make up most of one are also read
// by these, which make each event in one go. The stored traces hold them to the table.
import type { Cycles, EventType, RtosEvent } from '@rtos/core';
import { id, number } from './codecs';
import type { Decoder } from './decoder';
import { EVENT_TABLE } from './event-table';

type Reader<Type extends EventType> = (from: Decoder, at: Cycles) => RtosEvent<Type>;

const { callStarted, callArguments, taskReady } = EVENT_TABLE;

export const READ_SHORTCUTS: { readonly [Type in EventType]?: Reader<Type> } = {
  callStarted(from, at) {
    const [name, scope, object] = [from.text(), callStarted.scope.read(from), id.read(from)];
    if (from.below(2) === 0) return { type: 'callStarted', at, name, scope, object };
    return {
      type: 'callStarted',
      at,
      name,
      scope,
      object,
      source: { file: from.text(), line: from.whole() },
    };
  },
  callArguments: (from, at) => ({ type: 'callArguments', at, values: callArguments.values.read(from) }),
  callReturned(from, at) {
    const name = from.text();
    if (from.below(2) === 0) return { type: 'callReturned', at, name };
    return { type: 'callReturned', at, name, result: number.read(from) };
  },
  maskChanged: (from, at) => ({
    type: 'maskChanged',
    at,
    level: from.whole(),
    global: from.below(2) === 1,
    nesting: from.whole(),
  }),
  tick: (from, at) => ({ type: 'tick', at, tickCount: from.whole(), pendedTicks: from.whole() }),
  taskReady: (from, at) => ({
    type: 'taskReady',
    at,
    task: id.read(from),
    cause: taskReady.cause.read(from),
    before: id.read(from),
  }),
  taskSwitched: (from, at) => ({ type: 'taskSwitched', at, task: id.read(from) }),
  received: (from, at) => ({ type: 'received', at, object: id.read(from), level: from.whole() }),
  interruptPended: (from, at) => ({ type: 'interruptPended', at, interrupt: id.read(from) }),
  interruptEntered: (from, at) => ({ type: 'interruptEntered', at, interrupt: id.read(from) }),
  interruptExited: (from, at) => ({ type: 'interruptExited', at, interrupt: id.read(from) }),
};
