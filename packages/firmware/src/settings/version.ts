import { fromMacro } from './from-macros';
import type { KernelFile } from './kernel-file';
import { type Found, found } from './origin';

export interface KernelVersion {
  /** Such as `V10.3.1`, or `V10.0 to V10.2` where only symbols tell. */
  readonly name: string;
  /** 10.3.1 is 100301. For a range it is the oldest version. */
  readonly number: number;
}

/** Symbols that came with a version, and those that left with it. The newest version is first. */
const CHANGES: readonly {
  number: number;
  came: readonly string[];
  left: readonly string[];
  before: string;
}[] = [
  {
    number: 11_00_00,
    came: ['xYieldPendings', 'xIdleTaskHandles', 'xTimerGenericCommandFromTask'],
    left: ['xYieldPending', 'xTimerGenericCommand'],
    before: 'V10.6',
  },
  { number: 10_04_02, came: ['xTaskDelayUntil'], left: ['vTaskDelayUntil'], before: 'V10.4' },
  {
    number: 10_04_00,
    came: ['xTaskGenericNotifyWait', 'ulTaskGenericNotifyTake', 'vTaskGenericNotifyGiveFromISR'],
    left: ['xTaskNotifyWait', 'ulTaskNotifyTake', 'vTaskNotifyGiveFromISR'],
    before: 'V10.3',
  },
  { number: 10_03_00, came: ['xPendedTicks'], left: ['uxPendedTicks'], before: 'V10.2' },
  {
    number: 10_00_00,
    came: ['xQueueReceive', 'xQueueSemaphoreTake', 'vTaskInternalSetTimeOutState'],
    left: ['xQueueGenericReceive'],
    before: 'V9.0',
  },
  {
    number: 9_00_00,
    came: ['xTaskCreate', 'xTaskCreateStatic'],
    left: ['xTaskGenericCreate'],
    before: 'V8.2',
  },
];
const OLDEST = 8_00_00;
const INDEXED_NOTIFICATIONS = 10_04_00;

export function versionNamed(number: number): KernelVersion {
  return {
    name: `V${Math.floor(number / 10_000)}.${Math.floor(number / 100) % 100}.${number % 100}`,
    number,
  };
}

/** The version's macro is believed only as far as the symbols agree: some releases forgot to change it. */
export function versionOf(file: KernelFile): Found<KernelVersion> {
  const notified = file.members('task')?.get('ulNotifiedValue');
  const byType = (number: number, isArray: boolean): string | undefined =>
    number === INDEXED_NOTIFICATIONS && notified && (notified.kind === 'array') === isArray
      ? 'the type of ulNotifiedValue'
      : undefined;
  const signs = CHANGES.map(({ number, came, left, before }) => ({
    number,
    before,
    came: file.firstOf(...came) ?? byType(number, true),
    left: file.firstOf(...left) ?? byType(number, false),
  }));
  const from = signs.find(({ came }) => came);
  const oldest = from?.number ?? OLDEST;
  const until = signs.findLast(({ number, left }) => left && number > oldest);

  const stated = statedVersion(file);
  const { number = 0 } = stated?.value ?? {};
  if (stated && number >= oldest && number < (until?.number ?? Infinity)) return stated;

  const first = versionNamed(oldest).name.replace(/\.\d+$/, '');
  const name = !until ? `${first} or later` : until.before === first ? first : `${first} to ${until.before}`;
  const evidence = [from?.came, until?.left].filter(Boolean).join(' and ') || 'its symbols';
  return found(
    { name, number: oldest },
    'symbol',
    evidence + (stated ? `, though its macro says ${stated.value.name}` : ''),
  );
}

function statedVersion(file: KernelFile): Found<KernelVersion> | undefined {
  const unit = file.kernelUnit;
  const macro = unit && file.elf.debug.macrosOf(unit).get('tskKERNEL_VERSION_NUMBER');
  const [name, major, minor, build] = /V(\d+)\.(\d+)\.(\d+)\+?/.exec(macro?.body ?? '') ?? [];
  const number = Number(major) * 10_000 + Number(minor) * 100 + Number(build);
  return name === undefined ? undefined : fromMacro({ name, number }, 'tskKERNEL_VERSION_NUMBER', macro);
}
