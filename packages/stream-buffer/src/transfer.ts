import type { Steps, Ticks } from '@rtos/core';
import {
  awaitNotification,
  checkTimeout,
  clearNotificationState,
  codeOf,
  notify,
  notifyFromISR,
  resumeScheduler,
  slotOf,
  startTimeout,
  type Tcb,
} from '@rtos/scheduler';
import type { BufferControlBlock, BufferEnd } from './buffer-control-block';

export function* send(buffer: BufferControlBlock, data: ArrayLike<number>, ticks: Ticks): Steps<number> {
  const { kernel, capacity, lengthBytes } = buffer;
  // A stream takes what it can of too much. A message that can never fit is not worth waiting for.
  const needed = lengthBytes > 0 ? buffer.spaceFor(data.length) : Math.min(data.length, capacity);
  const seen = ticks > 0 && needed <= capacity ? yield* awaitSpace(buffer, needed, ticks) : 0;
  // After a timeout, the kernel goes by the space that it saw before the last wait, unless that was none.
  const written = buffer.write(data, seen || buffer.spaces);
  if (kernel.spend(kernel.cost.bufferSend)) yield;
  if (written > 0 && buffer.triggered) yield* signal(buffer, buffer.reader);
  return written;
}

export function* receive(buffer: BufferControlBlock, maxBytes: number, ticks: Ticks): Steps<Uint8Array> {
  const { kernel, readThreshold } = buffer;
  let available = buffer.byteCount;
  if (ticks > 0) {
    kernel.enterCritical();
    if (available <= readThreshold) prepareToWait(buffer, buffer.reader);
    if (kernel.exitCritical(kernel.cost.bufferLookForData)) yield;
    if (available <= readThreshold) {
      yield* waitAt(buffer, buffer.reader, ticks);
      available = buffer.byteCount;
    }
  }
  const data = buffer.read(available > readThreshold ? Math.min(maxBytes, available) : 0);
  if (kernel.spend(kernel.cost.bufferReceive)) yield;
  if (data.length > 0) yield* signal(buffer, buffer.writer);
  return data;
}

/** Tells the task at one end that the other has acted. True if it outranks the interrupted task. */
export function* signalFromISR(buffer: BufferControlBlock, end: BufferEnd): Steps<boolean> {
  if (!end.callbackFromISR) return wakeFromISR(buffer, end);
  yield* codeOf(end.callbackFromISR(true), `the callback of ${buffer.label}`);
  return false;
}

export function wakeFromISR(buffer: BufferControlBlock, end: BufferEnd): boolean {
  const { kernel } = buffer;
  const saved = kernel.enterCriticalFromISR();
  const waiter = waiterAt(buffer, end);
  end.waiter = undefined;
  if (waiter) kernel.charge(kernel.cost.bufferWakesFromISR);
  const woke =
    waiter !== undefined && notifyFromISR(kernel, waiter, { index: buffer.notificationIndex }).woke;
  kernel.exitCriticalFromISR(saved, kernel.cost.bufferSignalFromISR);
  return woke;
}

function* signal(buffer: BufferControlBlock, end: BufferEnd): Steps {
  const { kernel } = buffer;
  if (end.callback) return void (yield* codeOf(end.callback(false), `the callback of ${buffer.label}`));
  kernel.suspendAll();
  if (end.waiter) kernel.charge(kernel.cost.bufferWakes);
  if (kernel.spend(kernel.cost.bufferSignal)) yield;
  const waiter = waiterAt(buffer, end);
  if (waiter) {
    notify(kernel, waiter, { index: buffer.notificationIndex });
    if (kernel.mustYield) yield;
    end.waiter = undefined;
  }
  yield* resumeScheduler(kernel);
}

function waiterAt({ kernel }: BufferControlBlock, { waiter }: BufferEnd): Tcb | undefined {
  waiter?.assertExists(kernel.cpu.callName);
  return waiter;
}

/** Gives the space that there was at the last look. */
function* awaitSpace(buffer: BufferControlBlock, needed: number, ticks: Ticks): Steps<number> {
  const { kernel, writer } = buffer;
  const timeout = startTimeout(kernel, ticks);
  if (kernel.mustYield) yield;
  for (;;) {
    kernel.enterCritical();
    const { spaces } = buffer;
    if (spaces < needed) prepareToWait(buffer, writer);
    if (kernel.exitCritical(kernel.cost.bufferLookForSpace)) yield;
    if (spaces >= needed) return spaces;
    yield* waitAt(buffer, writer, timeout.remaining);
    const expired = checkTimeout(kernel, timeout);
    if (kernel.mustYield) yield;
    if (expired) return spaces;
    // Under a mask the wait never gives way, and only this ends the run.
    kernel.cpu.countStep();
  }
}

function prepareToWait(buffer: BufferControlBlock, end: BufferEnd): void {
  const { kernel, notificationIndex: index } = buffer;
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
  kernel.charge(kernel.cost.bufferBlocks);
}

function* waitAt(buffer: BufferControlBlock, end: BufferEnd, ticks: Ticks): Steps {
  const { kernel, notificationIndex: index } = buffer;
  yield* awaitNotification(kernel, { index }, ticks, end.point);
  buffer.assertExists(kernel.cpu.callName);
  end.waiter = undefined;
}
