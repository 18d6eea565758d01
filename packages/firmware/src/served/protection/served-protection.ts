import type { Explanation, Id, Region, TaskRights, WarningCode } from '@rtos/core';
import { type MpuMemoryMap, TaskProtection } from '@rtos/port-cortex-m3-mpu';
import type { Image } from '../../image/image';
import type { Machine } from '../../machine/machine';
import type { TcbContexts } from './tcb-contexts';

const NOT_PRIVILEGED = 1 << 0;

/** By the symbols that the real port asks of a linker script. */
function memoryMapOf(image: Image): MpuMemoryMap {
  const region = (name: string): Region => {
    const [address = 0, end = 0] = ['start', 'end'].map((edge) => image.addressOf(`__${name}_${edge}__`));
    return { address, size: end - address };
  };
  return {
    flash: region('FLASH_segment'),
    ram: region('SRAM_segment'),
    kernelCode: region('privileged_functions'),
    kernelData: region('privileged_data'),
  };
}

/** The protected port's part for compiled code, where privilege is a bit of the core's CONTROL register. */
export class ServedProtection extends TaskProtection {
  constructor(
    private readonly machine: Machine,
    private readonly contexts: () => TcbContexts,
  ) {
    const allowsCriticalSections = machine.image.addressOf('rtos_unprivilegedCriticalSections') !== undefined;
    super(machine.cpu, machine.hardware, () => memoryMapOf(machine.image), allowsCriticalSections);
  }

  override get isPrivileged(): boolean {
    return this.machine.core.isPrivileged;
  }

  override addTask(task: Id, rights: TaskRights): void {
    super.addTask(task, rights);
    const tcb = this.machine.tasks.get(task)?.address;
    if (tcb !== undefined) this.contexts().notePrivilege(tcb, rights.isPrivileged);
  }

  override switchToUserMode(): void {
    super.switchToUserMode();
    this.setThreadPrivilege(false);
  }

  setThreadPrivilege(isPrivileged: boolean): void {
    const { core } = this.machine;
    core.control = isPrivileged ? core.control & ~NOT_PRIVILEGED : core.control | NOT_PRIVILEGED;
  }

  protected override warn(code: WarningCode, explanation: Explanation): void {
    this.machine.warn(code, explanation);
  }
}
