import { type ConfigHeader, type HeaderReview, reviewHeader } from '@rtos/config-header';
import { InputError, SETTINGS } from '@rtos/core';
import { isElfFile } from '../design/file-kinds';
import { print, printJson } from '../terminal/output';
import { type Cell, table } from '../terminal/table';
import { interruptTable, sizeTable, timeText } from './figures';
import { loadHeader, remark } from './header';
import { mainSettingsOf } from './main-settings';
import type { ConfigOptions } from './options';

export interface ShowOptions extends ConfigOptions {
  readonly all?: boolean;
  readonly json?: boolean;
}

export async function showConfig(file: string, options: ShowOptions): Promise<void> {
  if (isElfFile(file)) return (await import('./show-firmware')).showFirmwareConfig(file, options);
  if (options.config !== undefined)
    throw new InputError('--config overrides the settings of an ELF file, and this is read as a header.', {
      file,
    });
  const header = loadHeader(file, options);
  const review = reviewHeader(header);
  const { values, unresolved } = header;
  if (options.json) return printJson({ values, unresolved, ...review });

  const assumed = review.assumptions.filter(({ cause }) => cause !== 'kernel-default');
  const unexplained = unresolved.filter(({ name }) => !assumed.some((other) => other.name === name));
  const remarks = [
    ...assumed.map((assumption) => remark('note', assumption)),
    ...unexplained.map((gap) =>
      remark('note', { ...gap, message: `${gap.name} is unresolved: ${gap.reason}.` }),
    ),
    ...review.warnings.map((warning) => remark(`warning ${warning.code}`, warning)),
  ];
  const sections = [
    table(['setting', 'value', 'from'], settingRows(header, review, options.all)),
    timeText(review),
    interruptTable(review.interrupts),
    sizeTable(review),
    remarks.join('\n') || 'No warnings.',
  ];
  print(sections.join('\n\n'));
}

function settingRows(header: ConfigHeader, { settings, assumptions }: HeaderReview, all = false): Cell[][] {
  const main = mainSettingsOf(settings);
  const used = new Map(main.map((name) => [SETTINGS[name].cName, Number(settings[name])]));
  const others = all ? [...Object.keys(header.values), ...assumptions.map(({ name }) => name)] : [];
  return [...new Set([...used.keys(), ...others])].map((name) => {
    const assumption = assumptions.find((candidate) => candidate.name === name);
    const source = assumption?.cause === 'kernel-default' ? "FreeRTOS's default" : 'assumed';
    const value = assumption?.value ?? header.values[name] ?? used.get(name) ?? '';
    return [name, value, assumption ? source : placeOf(header, name)];
  });
}

function placeOf({ definitions }: ConfigHeader, name: string): string {
  const { file = '', line } = definitions[name] ?? {};
  return line === undefined ? file : `${file.split(/[/\\]/).at(-1)}:${line}`;
}
