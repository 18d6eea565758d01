// Going through the table looks each field up by name, which takes longer than the kernel takes to make the event. So
// the few types that make up most of any trace are also written out here, and look for no extras. Reading always goes
// by the table, so a shortcut that differs from it fails the round-trip tests.
import type { RtosEvent } from '@rtos/core';
import { isPresent, number } from './codecs';
import type { Encoder } from './encoder';
import { EVENT_TABLE } from './event-table';

const { callStarted, callArguments, taskReady, taskBlocked, sent } = EVENT_TABLE;

type Table = typeof EVENT_TABLE;

/** The types that have no field but those in the table. One that gains another must leave the list below. */
type FullyListed = {
  [Type in keyof Table]: keyof RtosEvent<Type> extends keyof Table[Type] | 'type' | 'at' ? Type : never;
}[keyof Table];

export const SHORTCUTS: { readonly [Type in FullyListed]?: (to: Encoder, event: RtosEvent<Type>) => void } = {
  callStarted(to, { name, scope, object, source }) {
    to.text(name);
    callStarted.scope.write(to, scope);
    to.whole(object);
    if (!isPresent(to, source)) return;
    to.file(source.file);
    to.whole(source.line);
  },
  callArguments: (to, { values }) => callArguments.values.write(to, values),
  callReturned(to, { name, result }) {
    to.text(name);
    if (isPresent(to, result)) number.write(to, result);
  },
  taskReady(to, { task, cause, before }) {
    to.whole(task);
    taskReady.cause.write(to, cause);
    to.whole(before);
  },
  taskBlocked(to, event) {
    to.whole(event.task);
    taskBlocked.reason.write(to, event.reason);
    to.whole(event.object);
    taskBlocked.list.write(to, event.list);
    to.whole(event.before);
    if (isPresent(to, event.wakeTick)) to.whole(event.wakeTick);
    if (isPresent(to, event.beforeWaiter)) to.whole(event.beforeWaiter);
  },
  taskSwitched: (to, { task }) => to.whole(task),
  sent(to, { object, level, position, item }) {
    to.whole(object);
    to.whole(level);
    sent.position.write(to, position);
    if (isPresent(to, item)) to.text(item);
  },
  received(to, { object, level }) {
    to.whole(object);
    to.whole(level);
  },
  interruptPended: (to, { interrupt }) => to.whole(interrupt),
  interruptEntered: (to, { interrupt }) => to.whole(interrupt),
  interruptExited: (to, { interrupt }) => to.whole(interrupt),
};
