import { InputError, type Settings } from '@rtos/core';
import { readElf } from '@rtos/elf';
import type { Rtos } from '@rtos/system';
import { functionsNamed } from './board/lookup';
import { watchVariable } from './board/watch';
import { type Budgets, checkBudgets } from './budgets/budgets';
import { holdToBudgets } from './budgets/hold';
import { explainProtection } from './checks/memory-protection';
import { checksOf } from './checks';
import { assembleFirmware, type Firmware } from './firmware';
import { Image } from './image/image';
import type { Attachment, FirmwareKernel } from './kernel';
import type { Machine } from './machine/machine';
import { variablesOf } from './own/kernel-layout';
import { ownKernel } from './own/own-kernel';
import { requireSwappableHeap, ROOMY_BANK, withRoomyHeap } from './roomy-heap';
import { serveDesignCalls } from './served/design-calls';
import { servedKernel } from './served/served-kernel';
import { describeKernel, type KernelDescription } from './settings/describe-kernel';
import { KernelFile } from './settings/kernel-file';
import { chipPriorityBits } from './settings/priority-bits';
import { clockOf } from './start-up/clock';
import { disagreementIn, rehearse, type Stage } from './start-up/rehearse';
import { type Guesses, standInForChip, type UnknownChip } from './start-up/unknown-chip';

export interface FirmwareOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** The default is `model`, unless the file cannot be served. */
  readonly kernel?: 'model' | 'own';
  /** These come before what the file says. */
  readonly settings?: Partial<Settings>;
  /** Whether a fault of the processor goes on to the firmware's own handler, after a finding. */
  readonly runFaultHandlers?: boolean;
  /** Variables whose every change is logged as a value, such as `count` or `motors[1].rpm`. */
  readonly watch?: readonly string[];
  /** Limits on load, stack, heap and time. A run that ends beyond one gets the warning `over-budget`. */
  readonly budgets?: Budgets;
  /** @internal Gives it a heap that refuses nothing, to learn what it asks for. */
  readonly roomyHeap?: boolean;
  /** @internal What stands in for the board. It takes part in the rehearsals of start-up too. */
  readonly board?: readonly Attachment[];
  /** @internal What only looks on. */
  readonly attachments?: readonly Attachment[];
}

/**
 * Reads an ELF file, and rehearses its start-up. Throws an `InputError` for a file that cannot run.
 *
 * @example
 * const system = createSystem(loadFirmware(readFileSync('app.elf')));
 * system.runFor('2s');
 * console.log(machineOf(system).console.text);
 */
export function loadFirmware(bytes: Uint8Array, options: FirmwareOptions = {}): Firmware {
  const {
    file = 'The file',
    settings: given = {},
    board = [],
    attachments = [],
    budgets,
    roomyHeap,
  } = options;
  const elf = readElf(bytes, file);
  const image = new Image(elf, file, roomyHeap ? [ROOMY_BANK] : []);
  if (budgets) checkBudgets(budgets, (name) => functionsNamed(image, name));
  // A scenario's "*" would be thousands of variables here.
  const watches = options.watch?.flatMap((name) => (name === '*' ? [] : watchVariable(elf, name))) ?? [];
  const freeRtos = describeKernel(elf, given);
  if (roomyHeap) requireSwappableHeap(image, freeRtos);
  const adapted = roomyHeap ? withRoomyHeap : (each: FirmwareKernel): FirmwareKernel => each;
  let { kernel, whyOwn } = chooseKernel(image, freeRtos, options.kernel);
  const settings = freeRtos?.settings ?? {
    priorityBits: chipPriorityBits(new KernelFile(elf))?.value ?? 8,
    ...given,
  };
  const hasScheduler = freeRtos !== undefined && startsScheduler(image, freeRtos);

  const standIn = (machine: Machine, rtos: Rtos, guesses: Guesses): UnknownChip => {
    machine.runsFaultHandlers = options.runFaultHandlers === true;
    serveDesignCalls(machine, rtos);
    return standInForChip(machine, guesses, () => hasScheduler && rtos.kernel.phase === 'not-started');
  };
  const stageOn =
    (rehearser: FirmwareKernel): Stage =>
    (guesses, onReset) =>
      assembleFirmware({
        image,
        settings,
        kernel: adapted(rehearser),
        attachments: [(machine, rtos) => onReset(standIn(machine, rtos, guesses)), ...board],
      });
  const rehearser = freeRtos?.holdsKernel ? ownKernel : kernel;
  const { guesses, machine: rehearsed } = rehearse(stageOn(rehearser), hasScheduler);
  if (hasScheduler && kernel !== rehearser && options.kernel === undefined) {
    whyOwn = disagreementIn(stageOn(kernel), guesses);
    if (whyOwn) kernel = ownKernel;
  }
  const clock = clockOf(rehearsed, freeRtos, given);
  const chip: Attachment = (machine, rtos) => {
    if (clock.assumption) machine.assume(clock.assumption);
    standIn(machine, rtos, guesses);
  };
  const parts = { image, kernel: adapted(kernel), settings: { ...settings, ...clock.settings } };
  return {
    ...assembleFirmware({
      ...parts,
      attachments: [
        chip,
        checksOf(freeRtos, hasScheduler),
        explainProtection,
        ...board,
        ...watches,
        ...(budgets ? [holdToBudgets(budgets)] : []),
        ...attachments,
      ],
    }),
    whyOwn,
    freeRtos,
  };
}

function chooseKernel(
  image: Image,
  freeRtos: KernelDescription | undefined,
  wanted: FirmwareOptions['kernel'],
): { kernel: FirmwareKernel; whyOwn?: string } {
  const { file, elf } = image;
  if (wanted === 'own') {
    if (freeRtos?.holdsKernel !== false) return { kernel: ownKernel };
    throw new InputError('It was made by "rtos build", and has no kernel of its own to run.', { file });
  }
  const noKernel =
    elf.symbols.all.length === 0 ? 'it has no symbols to find FreeRTOS by' : 'it has no FreeRTOS';
  const served: FirmwareKernel | string = freeRtos ? servedKernel(image, freeRtos) : noKernel;
  if (typeof served !== 'string') return { kernel: served };
  if (wanted === 'model' || freeRtos?.holdsKernel === false)
    throw new InputError(`The model cannot serve it, because ${served}.`, { file });
  return { kernel: ownKernel, whyOwn: served };
}

/** The linker drops the code that starts the scheduler, and its flag stays 0, if nothing calls it. */
function startsScheduler(image: Image, { holdsKernel, linkTimeOptimised }: KernelDescription): boolean {
  if (holdsKernel && !variablesOf(image.elf)) return false;
  return linkTimeOptimised.value || image.addressOf('vTaskStartScheduler') !== undefined;
}
