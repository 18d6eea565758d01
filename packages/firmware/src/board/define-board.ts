import { didYouMean, InputError } from '@rtos/core';
import { reviseDesign, type SystemOptions } from '@rtos/system';
import type { Firmware } from '../firmware';
import { type FirmwareOptions, loadFirmware } from '../load';
import { Board } from './board';

/** The firmware that a board is for, and how to run it. */
export interface BoardOptions extends FirmwareOptions, Pick<SystemOptions, 'duration' | 'allow'> {
  /** The content of the ELF file. */
  readonly firmware: Uint8Array;
}

const OPTION_NAMES = [
  'firmware',
  'file',
  'kernel',
  'settings',
  'runFaultHandlers',
  'watch',
  'duration',
  'allow',
  'budgets',
];

/**
 * Firmware, with a board around it. `setUp` runs at each reset, in the rehearsals of start-up too, so keep its state inside it.
 *
 * @example
 * export default defineBoard({ firmware: readFileSync('app.elf'), duration: '2s' }, (board) => {
 *   board.interrupt('TIM2_IRQHandler', { every: '1ms' });
 *   board.pin(0x4001204c, 2048);
 * });
 */
export function defineBoard(options: BoardOptions, setUp: (board: Board) => void): Firmware {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown)
    throw new InputError(`defineBoard has no option "${unknown}".${didYouMean(unknown, OPTION_NAMES)}`);
  if (!(options.firmware instanceof Uint8Array))
    throw new InputError("A board needs its firmware's bytes, such as firmware: readFileSync('app.elf').");
  const load = (changes: FirmwareOptions): Firmware => ({
    ...loadWithBoard(withChanges(options, changes), setUp),
    reload: load,
  });
  return load({});
}

/** `changes` come first where they say anything. */
export function withChanges(
  options: BoardOptions,
  { kernel, settings, watch = [], ...rest }: FirmwareOptions,
): BoardOptions {
  return {
    ...options,
    ...Object.fromEntries(
      Object.entries(rest).filter(([name, value]) => value !== undefined && name !== 'file'),
    ),
    kernel: kernel ?? options.kernel,
    settings: { ...options.settings, ...settings },
    watch: [...(options.watch ?? []), ...watch],
  };
}

export function loadWithBoard(
  { firmware, duration, allow, ...options }: BoardOptions,
  setUp: (board: Board) => void,
): Firmware {
  let refusal: unknown;
  const loaded = loadFirmware(firmware, {
    ...options,
    board: [
      (machine, rtos) => {
        try {
          const result: unknown = setUp(new Board(machine, rtos));
          if (Object(result)[Symbol.toStringTag] === 'Generator')
            throw new InputError(
              'The function that sets a board up is a plain one. Only those that replace firmware are generators.',
            );
        } catch (error) {
          throw (refusal = error);
        }
      },
    ],
  });
  // A rehearsal takes any error for a start-up that failed.
  if (refusal !== undefined) throw refusal;
  return reviseDesign(loaded, { duration, allow }) as Firmware;
}
