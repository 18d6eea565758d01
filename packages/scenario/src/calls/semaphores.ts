import {
  createBinarySemaphore,
  createCountingSemaphore,
  createMutex,
  createRecursiveMutex,
} from '@rtos/queue';
import type { QueryGuard } from '@rtos/scheduler';
import { act, type Binder, cached, type CallDefinition, family, fromISR } from './definition';
import { creating, queueGetter } from './queues';

const binary: Binder = (site) => creating(site, () => createBinarySemaphore(site.rtos, site.creation));
const mutex: Binder = (site) => creating(site, () => createMutex(site.rtos, site.creation));
const recursive: Binder = (site) => creating(site, () => createRecursiveMutex(site.rtos, site.creation));
const counting: Binder = (site, max, initial) =>
  creating(site, () =>
    createCountingSemaphore(site.rtos, { ...site.creation, max: max.value, initial: initial.value }),
  );

const holder =
  (guard: QueryGuard): Binder =>
  (site, handle) =>
    act(() => site.query(guard, site.views(handle).recursive, (lock) => site.handleOf(lock.holder)));

export const SEMAPHORE_CALLS: readonly CallDefinition[] = [
  ...family([], {
    'xSemaphoreCreateBinary()': binary,
    'xSemaphoreCreateBinaryStatic(*buffer)': binary,
    'xSemaphoreTake(semaphore, wait)': (site, handle, wait) =>
      cached(
        site,
        [handle, wait],
        act(() => site.views(handle).semaphore.take(wait.value)),
      ),
    'xSemaphoreGive(semaphore)': (site, handle) =>
      cached(
        site,
        [handle],
        act(() => site.views(handle).semaphore.give()),
      ),
    'xSemaphoreTakeFromISR(semaphore, &woken?)': (site, handle, woken) =>
      fromISR(woken, () => site.views(handle).semaphore.takeFromISR()),
    'xSemaphoreGiveFromISR(semaphore, &woken?)': (site, handle, woken) =>
      cached(
        site,
        [handle],
        fromISR(woken, () => site.views(handle).semaphore.giveFromISR()),
      ),
    'uxSemaphoreGetCount(semaphore)': queueGetter('critical', ({ count }) => count),
    'uxSemaphoreGetCountFromISR(semaphore)': queueGetter('none', ({ count }) => count),
  }),
  ...family(['useCountingSemaphores'], {
    'xSemaphoreCreateCounting(max, initial)': counting,
    'xSemaphoreCreateCountingStatic(max, initial, *buffer)': counting,
  }),
  ...family(['useMutexes'], {
    'xSemaphoreCreateMutex()': mutex,
    'xSemaphoreCreateMutexStatic(*buffer)': mutex,
  }),
  ...family(['useMutexes', 'includeGetMutexHolder'], {
    'xSemaphoreGetMutexHolder(mutex)': holder('critical'),
    'xSemaphoreGetMutexHolderFromISR(mutex)': holder('none'),
  }),
  ...family(['useRecursiveMutexes'], {
    'xSemaphoreCreateRecursiveMutex()': recursive,
    'xSemaphoreCreateRecursiveMutexStatic(*buffer)': recursive,
    'xSemaphoreTakeRecursive(mutex, wait)': (site, handle, wait) =>
      act(() => site.views(handle).recursive.take(wait.value)),
    'xSemaphoreGiveRecursive(mutex)': (site, handle) => act(() => site.views(handle).recursive.give()),
  }),
];
