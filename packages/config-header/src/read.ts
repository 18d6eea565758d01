import { CONFIG_NAMES } from '@rtos/core';
import { excerpt, type HeaderPlace } from './diagnostics';
import type { Gap } from './expression/value';
import type { ConfigHeader, HeaderOptions, UnresolvedSetting } from './header';
import { namedHeap } from './heap-scheme';
import { CMSIS_PRIORITY_BITS, isNotNumeric, isSettingName } from './setting-names';
import { spell, type Token } from './tokens';
import { Translation } from './translation';

/**
 * Reads a `FreeRTOSConfig.h` as GCC for Cortex-M would. A missing include, an `#error` or a mistake in the text is
 * a warning, and a setting that cannot be worked out is listed in `unresolved`.
 * @throws InputError if the bytes are not text, or go past one of `HEADER_LIMITS`.
 */
export function readConfigHeader(bytes: Uint8Array, options: HeaderOptions = {}): ConfigHeader {
  const translation = new Translation(bytes, options);
  const values: Record<string, number> = {};
  const unresolved: UnresolvedSetting[] = [];
  const definitions: Record<string, HeaderPlace & { text: string }> = {};

  for (const { name, parameters, body, place } of translation.macros.values()) {
    if (!place || !(isSettingName(name) || name === CMSIS_PRIORITY_BITS)) continue;
    definitions[name] = { ...place, text: body };
    if (parameters) continue;
    const { tokens, value } = translation.evaluate(name);
    if (!('gap' in value) && Number.isFinite(Number(value.amount))) {
      // Adding 0 turns a floating -0 into 0.
      values[name] = Number(value.amount) + 0;
    } else if (CONFIG_NAMES.includes(name) || isMeantAsNumber(name, body, tokens)) {
      const gap = 'gap' in value ? value.gap : { names: [], reason: 'it is too large' };
      const reason = explain(name, body === '' ? { names: [], reason: 'it is defined as nothing' } : gap);
      unresolved.push({ name, reason, missing: gap.names, expansion: spell(tokens), ...place });
    }
  }
  const heap = namedHeap(translation);
  return { values, unresolved, warnings: translation.warnings.all, definitions, ...(heap && { heap }) };
}

function isMeantAsNumber(name: string, body: string, expansion: readonly Token[]): boolean {
  const isTextOrCode =
    expansion[0]?.kind === 'string' || expansion.some(({ text }) => text === ';' || text === '{');
  return body !== '' && !isTextOrCode && !isNotNumeric(name);
}

function explain(setting: string, { names, reason }: Gap): string {
  if (reason !== undefined) return `${reason}; -D ${excerpt(setting)}=VALUE supplies it`;
  if (names.includes(setting))
    return `it is defined in terms of itself; -D ${excerpt(setting)}=VALUE supplies it`;
  const shown = names.map(excerpt);
  const options = shown.map((name) => `-D ${name}=VALUE`).join(' ');
  return names.length === 1
    ? `${shown.join()} is not a known constant; ${options} supplies it`
    : `${shown.join(', ')} are not known constants; ${options} supplies them`;
}
