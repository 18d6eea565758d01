import type { Explanation, Fault, FaultCode, WarningCode } from '@rtos/core';
import { CortexMHardware } from '@rtos/cortex-m';
import type { Cpu } from '@rtos/cpu';
import type { Core } from '@rtos/thumb';
import type { Console } from '../console/console';
import type { Image } from '../image/image';
import type { Exceptions } from './exceptions';
import { applyMpu, mpuRegionsOf } from './mpu-check';

/** SysTick's reference clock is the core's divided by this on most chips that have one. */
const REFERENCE_CLOCK_DIVIDER = 8;

interface MachineParts {
  readonly cpu: Cpu;
  readonly image: Image;
  readonly core: Core;
  readonly hardware: CortexMHardware;
  readonly exceptions: Exceptions;
  readonly console: Console;
  handlerName(irq: number): string;
  warn(code: WarningCode, explanation: Explanation): void;
  fault(code: FaultCode, explanation: Explanation): Fault;
}

/** The NVIC, SysTick and MPU of the file's chip. Its hooks reach parts of `machine` that are made after it. */
export function hardwareFor(machine: MachineParts): CortexMHardware {
  const { cpu, image } = machine;
  const { name, fpu } = image.core;
  const chip = {
    core: name,
    fpu,
    priorityBits: name === 'cortex-m0plus' ? 2 : cpu.settings.priorityBits,
    mpuRegions: mpuRegionsOf(image),
    vectorTable: image.reset.vectorTable,
    referenceClockDivider: REFERENCE_CLOCK_DIVIDER,
  };
  return new CortexMHardware(cpu, chip, {
    handlerFor: (irq) => machine.exceptions.handlerFor(irq, machine.handlerName(irq)),
    beforeEntry: (line) => machine.exceptions.enter(line),
    afterReturn: () => machine.exceptions.leave(),
    mpuChanged: () => applyMpu(machine.core, machine.hardware.mpu),
    misalignedRegion: (explanation) => machine.warn('mpu-region', explanation),
    itmByte: (port, byte) => port === 0 && machine.console.write(Uint8Array.of(byte)),
    resetRequested: () => {
      throw machine.fault('system-reset', {
        message: 'The firmware asked for a system reset. On a device it starts again; here the run ends.',
        fix: 'If the reset was not meant, the backtrace shows what led to it.',
      });
    },
  });
}
