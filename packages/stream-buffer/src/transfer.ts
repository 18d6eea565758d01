import type { Steps, Ticks } from '@rtos/core';
import {
  awaitNotification,
  clearNotificationState,
  codeOf,
  notify,
  notifyFromISR,
  slotOf,
  type Tcb,
  Timeout,
} from '@rtos/scheduler';
import type { BufferControlBlock, BufferEnd } from './buffer-control-block';

export function* send(buffer: BufferControlBlock, data: ArrayLike<number>, ticks: Ticks): Steps<number> {
  const { kernel, capacity, lengthBytes } = buffer;
  // A stream takes what it can of too much. A message that can never fit is not worth waiting for.
  const needed = lengthBytes > 0 ? data.length + lengthBytes : Math.min(data.length, capacity);
  let space = 0;
  if (ticks > 0 && needed <= capacity) {
    const timeout = kernel.critical(() => new Timeout(kernel, ticks));
    if (kernel.preempted) yield;
    while ((space = buffer.spaces) < needed) {
      yield* waitAt(buffer, buffer.writer, timeout.remaining);
      if (timeout.expired()) break;
      // Under a mask the wait never gives way, and only this ends the run.
      kernel.cpu.countStep();
    }
  }
  // After a timeout, the kernel goes by the space that it saw before the last wait, unless that was none.
  const written = buffer.write(data, space || buffer.spaces);
  if (written > 0 && buffer.triggered) yield* signal(buffer, buffer.reader);
  return written;
}

export function* receive(buffer: BufferControlBlock, maxBytes: number, ticks: Ticks): Steps<Uint8Array> {
  const { kernel, readThreshold } = buffer;
  let available = buffer.level;
  if (ticks > 0 && available <= readThreshold) {
    yield* waitAt(buffer, buffer.reader, ticks);
    available = buffer.level;
  } else if (ticks > 0) {
    kernel.enterCritical();
    if (kernel.exitCritical()) yield;
  }
  const data = buffer.read(available > readThreshold ? Math.min(maxBytes, available) : 0);
  if (data.length > 0) yield* signal(buffer, buffer.writer);
  return data;
}

/** Tells the task at one end that the other has acted. True if it outranks the interrupted task. */
export function* signalFromISR(buffer: BufferControlBlock, end: BufferEnd): Steps<boolean> {
  if (!end.callback) return wakeFromISR(buffer, end);
  yield* codeOf(end.callback(true), `the callback of ${buffer.label}`);
  return false;
}

export function wakeFromISR(buffer: BufferControlBlock, end: BufferEnd): boolean {
  const waiter = takeWaiter(buffer, end);
  return (
    waiter !== undefined && notifyFromISR(buffer.kernel, waiter, { index: buffer.notificationIndex }).woke
  );
}

function* signal(buffer: BufferControlBlock, end: BufferEnd): Steps {
  const { kernel } = buffer;
  if (end.callback) return void (yield* codeOf(end.callback(false), `the callback of ${buffer.label}`));
  kernel.suspendAll();
  const waiter = takeWaiter(buffer, end);
  if (waiter) notify(kernel, waiter, { index: buffer.notificationIndex });
  if (kernel.preempted) yield;
  kernel.resumeAll();
}

function takeWaiter({ kernel }: BufferControlBlock, end: BufferEnd): Tcb | undefined {
  const { waiter } = end;
  waiter?.assertExists(kernel.cpu.callName);
  end.waiter = undefined;
  return waiter;
}

function* waitAt(buffer: BufferControlBlock, end: BufferEnd, ticks: Ticks): Steps {
  const { kernel, notificationIndex: index } = buffer;
  kernel.enterCritical();
  const { running, emit, now } = kernel;
  if (clearNotificationState(slotOf(kernel, running, index)))
    emit.notificationDropped?.({
      type: 'notificationDropped',
      at: now,
      task: running.id,
      index,
      object: buffer.id,
    });
  buffer.claim(end);
  if (kernel.exitCritical()) yield;
  yield* awaitNotification(kernel, { index }, ticks, end.point);
  buffer.assertExists(kernel.cpu.callName);
  end.waiter = undefined;
}
