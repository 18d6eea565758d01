/** How CMSIS names the number of priority bits. Most headers take `configPRIO_BITS` from it. */
export const CMSIS_PRIORITY_BITS = '__NVIC_PRIO_BITS';

export const TICK_WIDTH = 'configTICK_TYPE_WIDTH_IN_BITS';

/** The bits of a tick, by the value of `TICK_WIDTH`. */
export const TICK_BITS: readonly number[] = [16, 32, 64];

/** Whether a name, or a definition that begins with one, is part of FreeRTOS's configuration. */
export function isSettingName(name: string): boolean {
  return name.startsWith('config') || name.startsWith('INCLUDE_');
}

/** Whether a setting is meant to hold a type, a text or code. */
export function isNotNumeric(name: string): boolean {
  return /(?:_TYPE|_NAME|_PROCESSING|_STRING|_ATTRIBUTE|_Handler)$|^config(?:ASSERT|PRINT|PRECONDITION)/.test(
    name,
  );
}
