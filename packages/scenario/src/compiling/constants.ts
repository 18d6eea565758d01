import { PRIVILEGE_BIT } from '@rtos/c-api';
import { SETTINGS, type SettingName, type Settings } from '@rtos/core';
import { type CType, INT, integer, UNSIGNED } from '../syntax/types';

export interface Constant {
  /** `ticks` is `TickType_t`, whose width is a setting. */
  readonly type: CType | 'ticks';
  readonly value: (settings: Settings) => number | bigint;
  /** It cannot be set. A scenario that sets any other has a variable of that name. */
  readonly isReserved: boolean;
}

type Entry = [name: string, constant: Constant];

const fixed = (isReserved: boolean, type: CType, values: Record<string, number | bigint>): Entry[] =>
  Object.entries(values).map(([name, value]) => [name, { type, value: () => value, isReserved }]);

const counting = (names: string): Record<string, number> =>
  Object.fromEntries(names.split(' ').map((name, value) => [name, value]));

/** The limits of an integer type, under the names of `stdint.h` or `limits.h`. */
function limits(bits: number, signed: string, unsigned: string = `U${signed}`): Entry[] {
  const half = 2n ** BigInt(bits - 1);
  return [
    ...fixed(false, bits < 32 ? INT : integer(bits, true), {
      [`${signed}_MIN`]: -half,
      [`${signed}_MAX`]: half - 1n,
    }),
    ...fixed(false, bits < 32 ? INT : integer(bits, false), { [`${unsigned}_MAX`]: 2n * half - 1n }),
  ];
}

const derived = (name: string, type: Constant['type'], value: Constant['value']): Entry => [
  name,
  { type, value, isReserved: false },
];

/** The names that stand for a number. */
export const CONSTANTS: ReadonlyMap<string, Constant> = new Map([
  ...fixed(true, INT, { NULL: 0, pdFALSE: 0, pdTRUE: 1, pdFAIL: 0, pdPASS: 1 }),
  ...fixed(true, UNSIGNED, { tskIDLE_PRIORITY: 0 }),
  ...fixed(
    true,
    INT,
    counting('eNoAction eSetBits eIncrement eSetValueWithOverwrite eSetValueWithoutOverwrite'),
  ),
  ...fixed(true, INT, counting('eRunning eReady eBlocked eSuspended eDeleted')),
  [
    'portMAX_DELAY',
    { type: 'ticks', value: ({ use16BitTicks }) => (use16BitTicks ? 0xffff : 0xffffffff), isReserved: true },
  ],
  ...Object.entries(SETTINGS).map(([name, { cName }]): Entry => [
    cName,
    {
      type: /_HZ$|_COUNT$/.test(cName) ? UNSIGNED : INT,
      value: (settings) => Number(settings[name as SettingName]),
      isReserved: true,
    },
  ]),

  ...fixed(false, INT, { false: 0, true: 1, eInvalid: 5, errQUEUE_EMPTY: 0, errQUEUE_FULL: 0 }),
  ...fixed(false, INT, {
    errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY: -1,
    errQUEUE_BLOCKED: -4,
    errQUEUE_YIELD: -5,
  }),
  ...fixed(false, INT, counting('taskSCHEDULER_SUSPENDED taskSCHEDULER_NOT_STARTED taskSCHEDULER_RUNNING')),
  ...fixed(false, UNSIGNED, { tskDEFAULT_INDEX_TO_NOTIFY: 0, SIZE_MAX: 0xffffffff }),
  ...fixed(false, UNSIGNED, {
    portPRIVILEGE_BIT: PRIVILEGE_BIT,
    portMPU_REGION_PRIVILEGED_READ_WRITE: 1 << 24,
    portMPU_REGION_PRIVILEGED_READ_WRITE_UNPRIV_READ_ONLY: 2 << 24,
    portMPU_REGION_READ_WRITE: 3 << 24,
    portMPU_REGION_PRIVILEGED_READ_ONLY: 5 << 24,
    portMPU_REGION_READ_ONLY: 6 << 24,
    portMPU_REGION_CACHEABLE_BUFFERABLE: 7 << 16,
    portMPU_REGION_EXECUTE_NEVER: 1 << 28,
  }),
  ...[8, 16, 32, 64].flatMap((bits) => limits(bits, `INT${bits}`)),
  ...[
    limits(8, 'SCHAR', 'UCHAR'),
    limits(16, 'SHRT'),
    limits(32, 'INT'),
    limits(32, 'LONG'),
    limits(64, 'LLONG'),
  ].flat(),
  ...['portTICK_PERIOD_MS', 'portTICK_RATE_MS'].map((name) =>
    derived(name, 'ticks', ({ tickRateHz }) => Math.floor(1000 / tickRateHz)),
  ),
  derived('SystemCoreClock', UNSIGNED, ({ cpuClockHz }) => cpuClockHz),
  derived(
    'configLIBRARY_MAX_SYSCALL_INTERRUPT_PRIORITY',
    INT,
    (settings) => settings.maxSyscallInterruptPriority >> (8 - settings.priorityBits),
  ),
]);
