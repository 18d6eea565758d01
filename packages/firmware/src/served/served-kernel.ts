// The `model` kernel. The entry of each FreeRTOS function is caught, and the kernel that designs run on does its work, so
// the same events go out on the bus. Everything else, the C library and the handlers included, runs as instructions.
import type { Rtos } from '@rtos/system';
import type { Image } from '../image/image';
import type { FirmwareKernel } from '../kernel';
import type { Machine } from '../machine/machine';
import type { KernelDescription } from '../settings/describe-kernel';
import { CallSites } from './call-sites';
import { costsOf } from './costs';
import { ServedFunction } from './dispatch';
import { heapSchemeFor } from './heaps';
import { KernelLink } from './kernel-link';
import { obstacleIn } from './obstacles';
import { createServedProcessor, type ServedProcessor } from './port';
import { wrapped } from './protection/wrappers';
import { ServedFile } from './served-file';
import { ServedRun } from './served-run';
import type { Services } from './service';
import { servicesFor } from './services';

/** The kernel, or else a clause that says why this file cannot be served. */
export function servedKernel(image: Image, description: KernelDescription): FirmwareKernel | string {
  const file = new ServedFile(image, description);
  const services = servicesFor(file);
  const { heap } = description;
  return (
    obstacleIn(file, services) ?? {
      name: 'model',
      heap: heap && heapSchemeFor(file, heap.value),
      costs: costsOf(file),
      createProcessor: (machine) => createServedProcessor(machine, file.isProtected),
      attach: (machine, rtos) => attach(file, services, machine, rtos),
    }
  );
}

function attach(file: ServedFile, services: Services, machine: Machine, rtos: Rtos): void {
  const { kernel } = rtos;
  const run = new ServedRun(file, machine, rtos);
  Object.assign(kernel.sizes, file.description.sizes, file.structs.sizes);
  kernel.firmware = new KernelLink(run);
  (kernel.processor as ServedProcessor).attach(run);
  if (file.macros.tracesKernel)
    machine.assume({
      kind: 'kernel',
      text: "the kernel's trace macros are silent, and take no time or stack; --kernel own runs them",
    });
  const { protection } = run;
  for (const [name, service] of Object.entries(services)) {
    const entry = file.functionNamed(name);
    // Firmware polls this one, and only as instructions can such a loop be jumped over. It just reads `xTickCount`.
    const runsItself = name === 'xTaskGetTickCount' && file.tickCountAddress !== undefined;
    if (entry === undefined || runsItself) continue;
    const served = new ServedFunction(
      run,
      protection ? wrapped(name, service, protection) : service,
      new CallSites(machine, file, name, entry),
    );
    // A call that no wrapper stands before is left to the core, which may not execute the kernel's code.
    machine.traps.replace(entry, () => (protection?.refusalOf(name) ? undefined : served.serve()));
  }
}
