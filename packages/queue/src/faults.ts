import { Fault } from '@rtos/core';
import { type ControlBlock, invalidArgument, type Tcb } from '@rtos/scheduler';

export function mutexNotHeld(callName: string, mutex: ControlBlock, holder: Tcb): Fault {
  return new Fault('mutex-not-held', {
    message: `${callName} gave ${mutex.label}, which ${holder.label} holds. Only the holder may give a mutex, because it may have a priority to give back.`,
    fix: 'Give the mutex only after a take that succeeded, or use a binary semaphore to signal between tasks.',
    objects: [mutex.name, holder.name],
  });
}

export function mutexInISR(callName: string, mutex: ControlBlock, holder: Tcb): Fault {
  return new Fault('mutex-in-isr', {
    message: `${callName} gave ${mutex.label}, which ${holder.label} holds. A mutex belongs to the task that took it, and an interrupt has no priority to inherit or give back.`,
    fix: 'Signal from the interrupt with a binary semaphore or a task notification.',
    objects: [mutex.name, holder.name],
  });
}

export function recursionWraps(callName: string, mutex: ControlBlock): Fault {
  return new Fault('unbalanced-call', {
    message: `${callName} found that ${mutex.label} had been given recursively once more than it was taken recursively.`,
    fix: 'Take and give a recursive mutex only with xSemaphoreTakeRecursive and xSemaphoreGiveRecursive, in pairs.',
    objects: [mutex.name],
  });
}

export function setOverflow(set: ControlBlock, member: ControlBlock): Fault {
  return new Fault('queue-set-overflow', {
    message: `The ${member.label} got an item, but its ${set.label} already holds ${set.capacity}, which is all that it can. A set needs a place for every item in every member.`,
    fix: "Make the set as long as its members' lengths added up, and read a member only after selecting it from the set.",
    objects: [set.name, member.name],
    numbers: { setLength: set.capacity, memberLength: member.capacity },
  });
}

export function tooManyWhileLocked(callName: string, queue: ControlBlock): Fault {
  return invalidArgument(
    `${callName} moved a 128th item while a task had ${queue.label} locked, which is more than the kernel can count.`,
    'Move fewer items in one interrupt, or use a stream buffer.',
  );
}

export function notASemaphore(callName: string, queue: ControlBlock): Fault {
  return invalidArgument(
    `${callName} was given ${queue.label}, which is not a semaphore.`,
    'Use the queue calls on a queue.',
  );
}
