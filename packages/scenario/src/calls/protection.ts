// A scenario has no arrays or structures, so `reserve` stands for the one and `memoryRegion` for a `MemoryRegion_t`.
import type { MemoryRegion } from '@rtos/core';
import { invalidArgument } from '@rtos/scheduler';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';
import { act, type Binder, type CallDefinition, compute, family } from './definition';
import { createGivingHandle } from './tasks';

/** What `memoryRegion` has described in one run. Each is known by its place, from 1. */
class DescribedRegions {
  readonly all: MemoryRegion[] = [];
}

const describedAt = ({ rtos }: CallSite): MemoryRegion[] => rtos.kernel.service(DescribedRegions).all;

function numberFor(site: CallSite, { address, size, access }: MemoryRegion): number {
  const all = describedAt(site);
  const index = all.findIndex(
    (each) => each.address === address && each.size === size && each.access === access,
  );
  return index < 0 ? all.push({ address, size, access }) : index + 1;
}

/** NULL leaves one of the task's regions unused. */
function regionsIn(site: CallSite, given: readonly Variable[]): MemoryRegion[] {
  return given.map(({ value }) => {
    const region = value === 0 ? { address: 0, size: 0, access: 0 } : describedAt(site)[value - 1];
    if (region) return region;
    throw invalidArgument(
      `${site.callName} was given ${value}, which is no region.`,
      'Give it memoryRegion(address, size, parameters).',
    );
  });
}

const createRestricted: Binder = (site, code, name, depth, parameter, priority, handle, ...regions) =>
  createGivingHandle(site, [code, name, depth, parameter, priority], handle, () => regionsIn(site, regions));

export const PROTECTION_CALLS: readonly CallDefinition[] = family([], {
  'reserve("name", size)': ({ rtos }, name, size) => {
    let address: number | undefined;
    // As with a static array, one line has one address however often it runs.
    return compute(() => (address ??= rtos.reserve(name.name, size.value).address));
  },
  'memoryRegion(address, size, parameters)': (site, address, size, parameters) =>
    compute(() => numberFor(site, { address: address.value, size: size.value, access: parameters.value })),
  'xTaskCreateRestricted|xTaskCreateRestrictedStatic(code<pvParameters>, "name", stackDepth, parameter, priority, &task?, [r0], [r1], [r2])':
    createRestricted,
  'void vTaskAllocateMPURegions(task, [r0], [r1], [r2])': (site, task, ...regions) =>
    act(() => site.taskOrSelf(task).setRegions(regions.length === 0 ? undefined : regionsIn(site, regions))),
  'void portSWITCH_TO_USER_MODE()': ({ rtos }) => act(() => rtos.switchToUserMode()),
  'portIS_PRIVILEGED()': ({ rtos }) => compute(() => rtos.isPrivileged),
});
