// A board's functions call the firmware's own, the kernel's included, so they work alike on both kernels.
import { invalidArgument } from '@rtos/scheduler';
import { CALLS } from '../calls';
import { act, type Binder, type CallDefinition, compute, family, type Parameter } from '../calls/definition';
import type { CallSite } from '../running/call-site';
import type { BoardHost, FirmwareFunction, FirmwareType } from './host';

const ICSR = 0xe000_ed04;
const PENDSVSET = 1 << 28;
const MOST_UNKNOWN_ARGUMENTS = 8;

/** Where the calls of one run find their host. */
export class HostLink {
  host!: BoardHost;
}

const hostOf = ({ rtos }: CallSite): BoardHost => rtos.kernel.service(HostLink).host;

function accessing(
  site: CallSite,
  access: (memory: BoardHost['memory']) => number | void,
): ReturnType<Binder> {
  return compute(() => {
    try {
      return access(hostOf(site).memory);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw invalidArgument(
        `${site.callName} failed. ${error.message}`,
        'Use an address in RAM, or that of a register.',
      );
    }
  });
}

const accessors = (name: string, width: 1 | 2 | 4): Record<string, Binder> => ({
  [`read${name}(address)`]: (site, address) => accessing(site, (memory) => memory.read(address.value, width)),
  [`void write${name}(address, value)`]: (site, address, value) =>
    accessing(site, (memory) => memory.write(address.value, value.value, width)),
});

const SHARED = /^(work|configASSERT|logValue|mark\w*|pd\w+|NVIC_\w+)$/;

/** The calls that are the model's own. */
export const BOARD_CALLS: ReadonlyMap<string, CallDefinition> = new Map(
  [
    ...[...CALLS.values()].filter(({ name }) => SHARED.test(name)),
    ...family([], {
      'void raiseAfter(interrupt, least, [most])': (site, interrupt, least, most = least) =>
        act(() => hostOf(site).raiseAfter(`IRQ${interrupt.value}`, least.value, most.value)),
      'void portYIELD_FROM_ISR(woken)': (site, woken) =>
        act(function* () {
          if (woken.value !== 0) hostOf(site).memory.write(ICSR, PENDSVSET, 4);
          yield;
        }),
      ...accessors('Byte', 1),
      ...accessors('HalfWord', 2),
      ...accessors('Word', 4),
    }),
  ].map((definition) => [definition.name, definition]),
);

/** FreeRTOS's commonest macros, and the functions that a file has for them. */
export const KERNEL_MACROS: Readonly<Record<string, string>> = {
  'xSemaphoreGive(semaphore)': 'xQueueGenericSend(semaphore, NULL, 0, 0)',
  'xSemaphoreTake(semaphore, wait)': 'xQueueSemaphoreTake(semaphore, (TickType_t)(wait))',
  'xSemaphoreGiveFromISR(semaphore, woken)': 'xQueueGiveFromISR(semaphore, woken)',
  'xQueueSend(queue, item, wait)': 'xQueueGenericSend(queue, item, (TickType_t)(wait), 0)',
  'xQueueSendFromISR(queue, item, woken)': 'xQueueGenericSendFromISR(queue, item, woken, 0)',
  'vTaskNotifyGiveFromISR(task, woken)': 'vTaskGenericNotifyGiveFromISR(task, 0, woken)',
};

export const fitsWord = ({ kind, bits }: FirmwareType): boolean => kind !== 'float' && bits <= 32;

/** A call of one of the firmware's functions, whose arguments and result must each fit a word. */
export function firmwareCall(name: string, { parameters, result }: FirmwareFunction): CallDefinition {
  const parameterAt = (index: number): Parameter => ({
    kind: 'word',
    unit: parameters?.[index]?.type.kind === 'ticks' ? 'ticks' : CALLS.get(name)?.parameters[index]?.unit,
    optional: parameters === undefined,
    isKept: true,
    nullable: false,
    passes: [],
  });
  return {
    name,
    signature: `${name}(${parameters?.map((each) => each.name).join(', ') ?? '…'})`,
    result:
      result?.kind === 'ticks'
        ? 'ticks'
        : result?.signed
          ? 'signed'
          : parameters && !result
            ? 'void'
            : 'unsigned',
    logs: 'never',
    parameters: Array.from({ length: parameters?.length ?? MOST_UNKNOWN_ARGUMENTS }, (_, index) =>
      parameterAt(index),
    ),
    needs: [],
    bind: (site, ...args) =>
      act(() =>
        hostOf(site).call(
          name,
          args.map((arg) => (site.outputs.includes(arg) ? arg : arg.value)),
        ),
      ),
  };
}
