import { OUT_OF_MEMORY, type QueueViews } from '@rtos/c-api';
import {
  createCoRoutine,
  receiveFromCoRoutineFromISR,
  scheduleCoRoutines,
  sendToCoRoutineFromISR,
} from '@rtos/coroutine';
import { act, type Binder, type CallDefinition, compute, family } from './definition';
import { itemFrom, storeItem } from './queues';

const create: Binder = (site, code, priority, index) =>
  act(
    () => {
      const uxIndex = index.value;
      return createCoRoutine(site.rtos, { name: code.name, priority: priority.value }, (self) =>
        site.runtime.invoke(code.name, {
          xHandle: site.objects.coRoutines.add(self.address, self, ''),
          uxIndex,
        }),
      );
    },
    ({ exists }) => exists || OUT_OF_MEMORY,
  );

const send: Binder = (site, self, handle, item, wait, result) =>
  act(
    () => {
      const { queue } = site.views(handle);
      return site.coRoutine(self).send(queue, itemFrom(item, queue), wait.value);
    },
    (ok) => void (result.value = ok ? 1 : 0),
  );

const receive: Binder = (site, self, handle, output, wait, result) => {
  let queue: QueueViews['queue'];
  return act(
    () => site.coRoutine(self).receive((queue = site.views(handle).queue), wait.value),
    (item) => void (result.value = storeItem(output, queue, item) ? 1 : 0),
  );
};

const sendFromISR: Binder = (site, handle, item, woken) =>
  act(
    () => {
      const { queue } = site.views(handle);
      return sendToCoRoutineFromISR(queue, itemFrom(item, queue), woken.value !== 0);
    },
    ({ woke }) => woken.value || woke,
  );

const receiveFromISR: Binder = (site, handle, output, woken) => {
  let queue: QueueViews['queue'];
  return act(
    () => receiveFromCoRoutineFromISR((queue = site.views(handle).queue), woken.value !== 0),
    ({ item, woke }) => {
      if (woke) woken.value ||= 1;
      return storeItem(output, queue, item);
    },
  );
};

export const CO_ROUTINE_CALLS: readonly CallDefinition[] = family(['useCoRoutines'], {
  'xCoRoutineCreate(code<xHandle uxIndex>, priority, index)': create,
  'void vCoRoutineSchedule()': ({ rtos }) => act(() => scheduleCoRoutines(rtos)),
  // In C these two only build the switch that a co-routine resumes through.
  'void crSTART(self)': () => compute(() => 0),
  'void crEND()': () => compute(() => 0),
  'void crDELAY(self, ticks)': (site, self, ticks) => act(() => site.coRoutine(self).delay(ticks.value)),
  'void crQUEUE_SEND(self, queue, item, wait, &result)': send,
  'void crQUEUE_RECEIVE(self, queue, &item, wait, &result)': receive,
  'crQUEUE_SEND_FROM_ISR(queue, item, woken)': sendFromISR,
  'crQUEUE_RECEIVE_FROM_ISR(queue, &item, &woken)': receiveFromISR,
});
