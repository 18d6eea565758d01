import { ARM_LAYOUT, type Board, type Port, type Settings } from '@rtos/core';
import type { Cpu } from '@rtos/cpu';
import type { Design, System } from '@rtos/system';
import type { Image } from './image/image';
import type { Attachment, FirmwareKernel, MachineProcessor } from './kernel';
import { ChipMemory } from './machine/chip-memory';
import { Machine } from './machine/machine';
import type { KernelDescription } from './settings/describe-kernel';

/** Compiled firmware as a design, which `createSystem`, `explore` and the rest take like any other. */
export interface Firmware extends Design {
  /** Who does FreeRTOS's work: the model, or the file's own code. */
  readonly kernel: 'model' | 'own';
  /** Why `own` was chosen, if nobody asked for it. */
  readonly whyOwn?: string;
  /** @internal What the file shows of its FreeRTOS. */
  readonly freeRtos?: KernelDescription;
  /** @internal */
  readonly image: Image;
  /** @internal For firmware with a board in TypeScript: the same, with what the command line says. */
  readonly reload?: (changes: object) => Firmware;
}

export interface FirmwareParts {
  readonly image: Image;
  readonly kernel: FirmwareKernel;
  readonly settings: Partial<Settings>;
  readonly attachments: readonly Attachment[];
}

export function assembleFirmware({ image, kernel, settings, attachments }: FirmwareParts): Firmware {
  const port: Port = {
    name: image.core.name,
    layout: ARM_LAYOUT,
    createMemory: () => new ChipMemory(image),
    reset(board: Board): MachineProcessor {
      const machine = new Machine(image, board as Cpu);
      return Object.assign(kernel.createProcessor(machine), {
        registers: () => machine.registers(),
        durationReached: () => machine.atEnd.forEach((conclude) => conclude()),
      });
    },
  };
  return {
    image,
    kernel: kernel.name,
    port,
    heap: kernel.heap,
    costs: kernel.costs,
    settings,
    autoStart: false,
    variesTickPhase: true,
    *main(rtos) {
      const { machine } = rtos.kernel.processor as MachineProcessor;
      machine.cpu.emit.firmwareLoaded?.({
        type: 'firmwareLoaded',
        at: 0,
        kernel: kernel.name,
        core: port.name,
      });
      kernel.attach(machine, rtos);
      for (const attach of attachments) attach(machine, rtos);
      yield* machine.execute();
    },
  };
}

export function isFirmware(design: Design): design is Firmware {
  return 'image' in design;
}

/**
 * The processor of a run of firmware, with its console, registers and variables.
 *
 * @example expect(machineOf(system).console.text).toContain('ready');
 */
export function machineOf(system: System): Machine {
  const { machine } = system.rtos.kernel.processor as Partial<MachineProcessor>;
  if (machine === undefined) throw new TypeError('This system runs a design, and no compiled firmware.');
  return machine;
}
