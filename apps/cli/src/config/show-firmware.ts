import { InputError, type SettingName, SETTINGS } from '@rtos/core';
import { ELF_LIMITS, readElf } from '@rtos/elf';
import { describeKernel, type KernelDescription } from '@rtos/firmware';
import { formatAddress } from '@rtos/memory';
import { counted } from '@rtos/text';
import { readBytes } from '../files';
import { print, printJson } from '../terminal/output';
import { type Cell, table } from '../terminal/table';
import { settingsGivenBy } from './given';
import { mainSettingsOf } from './main-settings';
import { type ConfigOptions, wantsHeader } from './options';

type Origin = KernelDescription['version']['origin'];

const OBJECT_NAMES = {
  task: 'task',
  queue: 'queue, semaphore or mutex',
  eventGroup: 'event group',
  streamBuffer: 'stream or message buffer',
  timer: 'timer',
  timerCommand: 'timer command',
  coRoutine: 'co-routine',
} as const;

export function showFirmwareConfig(
  file: string,
  options: ConfigOptions & { all?: boolean; json?: boolean },
): void {
  const elf = readElf(readBytes(file, ELF_LIMITS.fileBytes), file);
  const kernel = describeKernel(elf, wantsHeader(options) ? settingsGivenBy(options) : {});
  if (!kernel) {
    const isStripped = elf.symbols.all.length === 0;
    throw new InputError(
      isStripped ? 'It is stripped, so there are no symbols to find FreeRTOS by.' : 'It has no FreeRTOS.',
      { file },
    );
  }
  if (options.json) return printJson(kernel);

  const { settings, origins, sizes } = kernel;
  const all = Object.keys(SETTINGS) as SettingName[];
  const uncertain = all.filter((name) => origins[name].kind === 'assumed' || origins[name].kind === 'given');
  const shown = options.all ? all : [...new Set([...mainSettingsOf(settings), ...uncertain])];
  const isReadAtRunTime = (name: SettingName): boolean =>
    name === 'cpuClockHz' && origins[name].kind === 'assumed';
  const rows = shown.map((name): Cell[] =>
    isReadAtRunTime(name)
      ? [SETTINGS[name].cName, '-', origins[name].text]
      : [SETTINGS[name].cName, Number(settings[name]), originText(origins[name])],
  );
  const sizeRows = Object.entries(OBJECT_NAMES).flatMap(([key, name]) => {
    const bytes = sizes[key as keyof typeof OBJECT_NAMES];
    return bytes === undefined ? [] : [[name, bytes]];
  });
  const sections = [
    table(['kernel', 'value', 'from'], kernelRows(kernel)),
    table(['setting', 'value', 'from'], rows),
    sizeRows.length > 0 && table(['control block', 'bytes'], sizeRows),
    uncertain.some((name) => origins[name].kind === 'assumed' && !isReadAtRunTime(name)) &&
      'To replace what is assumed, add --config FreeRTOSConfig.h or -D NAME=VALUE, or build with -g3.',
  ];
  print(sections.filter(Boolean).join('\n\n'));
}

function originText({ kind, text }: Origin): string {
  return kind === 'assumed' ? `assumed: ${text}` : text;
}

function kernelRows({ version, heap, optimisation, tickBits, ...kernel }: KernelDescription): Cell[][] {
  const flag = (name: string, { value, origin }: KernelDescription['mpuPort']): Cell[] => [
    name,
    value ? 'yes' : 'no',
    originText(origin),
  ];
  return [
    ['FreeRTOS', version.value.name, originText(version.origin)],
    ['heap', heap ? heapText(heap.value) : 'none', heap?.origin.text ?? 'no pvPortMalloc'],
    ['optimisation', `-${optimisation.value}`, originText(optimisation.origin)],
    ['ticks', `${tickBits.value} bits`, originText(tickBits.origin)],
    flag('link-time optimisation', kernel.linkTimeOptimised),
    flag('MPU port', kernel.mpuPort),
    flag('C library state in tasks', kernel.newlibReentrant),
    flag('tickless idle', kernel.ticklessIdle),
  ];
}

function heapText({ scheme, region }: NonNullable<KernelDescription['heap']>['value']): string {
  const name = scheme === 'custom' ? 'its own' : `heap_${scheme}`;
  return region ? `${name}, ${counted(region.size, 'byte')} at ${formatAddress(region.address)}` : name;
}
