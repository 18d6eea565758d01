// Half a kernel must never be served: the model's lists and the file's own would each miss what the other holds.
import type { ElfSymbol } from '@rtos/elf';
import { heapSchemeFor } from './heaps';
import type { ServedFile } from './served-file';
import type { Services } from './service';

const KERNEL_SOURCE = /(^|[\\/])(tasks|queue|timers|event_groups|stream_buffer|croutine|heap_\d)\.c$/;
/** How the kernel names its functions, for a file that does not say where each came from. */
const KERNEL_NAME =
  /^(prv|(v|x|ux|ul|uc|e|pc|pv)(Task|Queue|Timer|EventGroup|StreamBuffer|CoRoutine|Port)[A-Z])/;
/** With no debug information, these are the functions that are known to be the kernel's and are not served. */
const UNSERVED_NAME =
  /^(vTaskPlaceOn\w+|[xv]TaskRemoveFrom\w*EventList|[xv]TaskPriority(Inherit|Disinherit)\w*|xQueueAlt\w+|vQueueWaitForMessageRestricted|xTaskCreateRestricted\w*|xTimerCreateTimerTask)$/;
/** The port calls these, from wherever its handlers are, and the model has the port's place. */
const PORTS_BUSINESS = ['vTaskSwitchContext', 'xTaskIncrementTick'];

/** Why the model cannot stand in for the file's kernel, as a clause. Undefined if it can. */
export function obstacleIn(file: ServedFile, services: Services): string | undefined {
  const { description, image } = file;
  const { heap } = description;
  if (!description.holdsKernel) return undefined;
  if (description.linkTimeOptimised.value)
    return 'link-time optimisation has merged its kernel with the code around it';
  if (description.mpuPort.value) return "its kernel's calls go through the MPU port's wrappers";
  if (description.tickBits.value > 32) return 'its tick count has 64 bits';
  if (image.addressOf('pxCurrentTCBs') !== undefined) return 'its kernel is built for several cores';
  if (image.addressOf('SecureContext_Init') !== undefined)
    return "its kernel switches TrustZone's secure contexts";
  if (file.functionNamed('vTaskStartScheduler') === undefined)
    return 'it has no vTaskStartScheduler to catch';
  if (file.functionNamed('xTaskIncrementTick') === undefined) return 'it has no xTaskIncrementTick to catch';
  if (heap && !heapSchemeFor(file, heap.value))
    return heap.value.scheme === 'custom'
      ? 'it has a pvPortMalloc of its own'
      : 'the file does not show where its heap lies';
  const call = unservedCall(file, services);
  return call && `${call.caller} calls ${call.callee}, which the model does not serve`;
}

function unservedCall(
  { image, callGraph }: ServedFile,
  services: Services,
): { caller: string; callee: string } | undefined {
  const { symbols, debug } = image.elf;
  const entries = new Set(Object.keys(services).flatMap((name) => image.addressOf(name) ?? []));
  const kernelUnits = new Set(
    [...entries].flatMap((entry) => debug.unitAt(entry) ?? []).filter(({ name }) => KERNEL_SOURCE.test(name)),
  );
  const isKernels = ({ address, name }: ElfSymbol, byName: RegExp): boolean => {
    const unit = kernelUnits.size > 0 ? debug.unitAt(address) : undefined;
    return unit
      ? kernelUnits.has(unit) || (KERNEL_SOURCE.test(unit.name) && byName.test(name))
      : byName.test(name);
  };
  // A file's private functions can be reached only from inside it.
  const candidates = symbols.all.filter(
    ({ kind, binding, name }) => kind === 'function' && binding !== 'local' && KERNEL_NAME.test(name),
  );
  for (const callee of candidates) {
    if (
      entries.has(callee.address) ||
      PORTS_BUSINESS.includes(callee.name) ||
      !isKernels(callee, UNSERVED_NAME)
    )
      continue;
    const outsider = callGraph
      .callsOf(callee.address)
      .find(({ from }) => !isKernels(from, KERNEL_NAME) && !entries.has(from.address));
    if (outsider) return { caller: outsider.from.name, callee: callee.name };
  }
  return undefined;
}
