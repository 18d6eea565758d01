import { defineAll } from './compiler';

/** Headers that come with the compiler and define nothing that a setting uses, or that are always read. */
const PLAIN =
  /^(?:assert|ctype|errno|float|inttypes|malloc|math|reent|setjmp|signal|std(?:align|arg|atomic|def|int|io|lib|noreturn)|string|time|unistd|sys\/(?:cdefs|reent|time|types))\.h$/;

/** The macros of `stdint.h` for one width. */
function sizedMacros(bits: number): Record<string, string> {
  const suffix = bits === 64 ? 'LL' : bits === 32 ? 'L' : '';
  const unsigned = suffix && `U${suffix}`;
  const half = 1n << BigInt(bits - 1);
  return {
    [`INT${bits}_MAX`]: `${half - 1n}${suffix}`,
    [`INT${bits}_MIN`]: `(-${half - 1n}${suffix} - 1)`,
    [`UINT${bits}_MAX`]: `${2n * half - 1n}${unsigned}`,
    [`INT${bits}_C(x)`]: suffix ? `x ## ${suffix}` : 'x',
    [`UINT${bits}_C(x)`]: suffix ? `x ## ${unsigned}` : 'x',
  };
}

/** `FreeRTOS.h` includes `stddef.h` and `stdint.h` before the configuration. */
export const STDDEF_AND_STDINT = `
${[8, 16, 32, 64].map((bits) => defineAll(sizedMacros(bits))).join('')}
${defineAll({ NULL: '((void *) 0)', SIZE_MAX: '0xffffffffU', UINTPTR_MAX: '0xffffffffU', INTPTR_MAX: '0x7fffffff' })}
typedef unsigned size_t; typedef unsigned uintptr_t; typedef unsigned long long uintmax_t;
typedef int ptrdiff_t; typedef int intptr_t; typedef long long intmax_t;
typedef unsigned uint_fast8_t; typedef unsigned uint_fast16_t; typedef unsigned uint_fast32_t;
typedef int int_fast8_t; typedef int int_fast16_t; typedef int int_fast32_t;
`;

export const STDBOOL = defineAll({ bool: '_Bool', true: 1, false: 0 });

const LIMITS = defineAll({
  CHAR_BIT: 8,
  CHAR_MAX: 255,
  SCHAR_MAX: 127,
  UCHAR_MAX: 255,
  SHRT_MAX: 32_767,
  USHRT_MAX: 65_535,
  INT_MAX: '0x7fffffff',
  INT_MIN: '(-0x7fffffff - 1)',
  UINT_MAX: '0xffffffffU',
  LONG_MAX: '0x7fffffffL',
  LONG_MIN: '(-0x7fffffffL - 1)',
  ULONG_MAX: '0xffffffffUL',
  LLONG_MAX: '0x7fffffffffffffffLL',
  ULLONG_MAX: '0xffffffffffffffffULL',
});

/** The text of one of the compiler's own headers, as far as it can matter to a setting. */
export function standardHeader(name: string): string | undefined {
  if (name === 'stdbool.h') return STDBOOL;
  if (name === 'limits.h') return LIMITS;
  return PLAIN.test(name) ? '' : undefined;
}
