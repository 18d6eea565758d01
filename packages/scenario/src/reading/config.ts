import {
  CONFIG_NAMES,
  resolveSettings,
  type Settings,
  settingsFromConfig,
  UNMODELLED_SETTINGS,
} from '@rtos/core';
import type { Problems } from './problems';

/** Settings of FreeRTOS and of its usual headers that change nothing that a design can see. */
const WITHOUT_EFFECT =
  `USE_PORT_OPTIMISED_TASK_SELECTION ENABLE_BACKWARD_COMPATIBILITY EXPECTED_IDLE_TIME_BEFORE_SLEEP
  APPLICATION_ALLOCATED_HEAP KERNEL_INTERRUPT_PRIORITY LIBRARY_LOWEST_INTERRUPT_PRIORITY KERNEL_PROVIDED_STATIC_MEMORY
  CHECK_HANDLER_INSTALLATION STATS_BUFFER_MAX_LENGTH ENABLE_FPU ENABLE_TRUSTZONE`
    .split(/\s+/)
    .map((name) => `config${name}`);

/** What `config` takes: the model's settings, and those that a copy from a real header brings along. */
export const CONFIG_KEYS: readonly string[] = [
  ...new Set([...CONFIG_NAMES, ...UNMODELLED_SETTINGS.map(([name]) => name), ...WITHOUT_EFFECT]),
];

export function settingsOf(
  { config = {} }: { readonly config?: Readonly<Record<string, unknown>> },
  problems: Problems,
): Partial<Settings> {
  const settings: Partial<Settings> = {};
  for (const [name, value] of Object.entries(config)) {
    if (value === undefined || !CONFIG_NAMES.includes(name)) continue;
    Object.assign(
      settings,
      problems.attempt(['config', name], () => settingsFromConfig({ [name]: Number(value) })),
    );
  }
  problems.attempt(['config'], () => resolveSettings(settings));
  return settings;
}
