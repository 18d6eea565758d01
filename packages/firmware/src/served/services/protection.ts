import { OUT_OF_MEMORY } from '@rtos/c-api';
import type { Address, MemoryRegion, Steps } from '@rtos/core';
import { invalidArgument } from '@rtos/scheduler';
import type { ServedRun } from '../served-run';
import { type Answer, kernelGetter, type Services } from '../service';
import { createTask } from './tasks';

const CONFIGURABLE_REGIONS = 3;
const REGION_BYTES = 12;
/** Within `TaskParameters_t`. */
const OFFSETS = {
  code: 0,
  name: 4,
  depth: 8,
  parameter: 12,
  priority: 16,
  stack: 20,
  regions: 24,
  buffer: 60,
};

/** An array of `MemoryRegion_t`. */
function regionsAt({ pointers }: ServedRun, array: Address): MemoryRegion[] {
  return Array.from({ length: CONFIGURABLE_REGIONS }, (_, index) => {
    const word = (offset: number): number => pointers.read(array + index * REGION_BYTES + offset);
    return { address: word(0), size: word(4), access: word(8) };
  });
}

function* createRestricted(
  run: ServedRun,
  definition: Address,
  created: Address,
  isStatic: boolean,
): Steps<Answer> {
  const member = (name: keyof typeof OFFSETS): number => run.pointers.read(definition + OFFSETS[name]);
  if (member('stack') === 0) {
    throw invalidArgument(
      `${run.callName} got NULL for puxStackBuffer.`,
      'Give it a static array of StackType_t, whose size is a power of two and which is aligned to that size.',
    );
  }
  const depthBytes = run.structs.taskStatus.sizeOf('usStackHighWaterMark') === 2 ? 2 : 4;
  const task = yield* createTask(run, {
    code: member('code'),
    name: member('name'),
    stackDepth: run.pointers.read(definition + OFFSETS.depth, depthBytes),
    parameter: member('parameter'),
    priority: member('priority'),
    stack: member('stack'),
    controlBlock: isStatic ? member('buffer') : undefined,
    regions: regionsAt(run, definition + OFFSETS.regions),
    created,
  });
  return task.address !== 0 || OUT_OF_MEMORY;
}

/** The calls of the protected port, for our own builds. */
export const PROTECTION_SERVICES: Services = {
  xTaskCreateRestricted: (run, definition, created) => createRestricted(run, definition, created, false),
  xTaskCreateRestrictedStatic: (run, definition, created) => createRestricted(run, definition, created, true),
  vTaskAllocateMPURegions: (run, task, regions) =>
    run.taskOrSelf(task).setRegions(regions === 0 ? undefined : regionsAt(run, regions)),
  vPortSwitchToUserMode: ({ rtos }) => rtos.switchToUserMode(),
  xPortIsTaskPrivileged: kernelGetter('none', ({ protection }) => protection?.thread?.isPrivileged),
};
