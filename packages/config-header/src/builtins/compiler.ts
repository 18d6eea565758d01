/** One `#define` for each entry. */
export function defineAll(macros: Readonly<Record<string, string | number>>): string {
  return Object.entries(macros)
    .map(([name, body]) => `#define ${name} ${body}\n`)
    .join('');
}

const SET_TO_ONE = `__STDC__ __STDC_HOSTED__ __GNUC_STDC_INLINE__ __ELF__ __CHAR_UNSIGNED__ __arm__ __thumb__ __thumb2__
  __ARMEL__ __THUMBEL__ __APCS_32__ __ARM_EABI__ __ARM_PCS __ARM_32BIT_STATE __ARM_ARCH_7M__ __ARM_ARCH_EXT_IDIV__
  __ARM_FEATURE_CLZ __ARM_FEATURE_IDIV __ARM_FEATURE_SAT __ARM_FEATURE_UNALIGNED __SOFTFP__ __VFP_FP__`;

/** What `arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb`, version 12.2, defines and a header may ask about. */
export const COMPILER_MACROS = defineAll({
  ...Object.fromEntries(SET_TO_ONE.split(/\s+/).map((name) => [name, 1])),
  __STDC_VERSION__: '201710L',
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 1,
  __ARM_ARCH: 7,
  __ARM_ARCH_ISA_THUMB: 2,
  __ARM_ARCH_PROFILE: 77,
  __ARM_FEATURE_LDREX: 7,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __BIGGEST_ALIGNMENT__: 8,
  __CHAR_BIT__: 8,
  __SIZEOF_SHORT__: 2,
  __SIZEOF_INT__: 4,
  __SIZEOF_LONG__: 4,
  __SIZEOF_LONG_LONG__: 8,
  __SIZEOF_POINTER__: 4,
  __SIZEOF_SIZE_T__: 4,
  __SIZEOF_FLOAT__: 4,
  __SIZEOF_DOUBLE__: 8,
  __INT_MAX__: '0x7fffffff',
  __LONG_MAX__: '0x7fffffffL',
  __SIZE_MAX__: '0xffffffffU',
  __SIZE_TYPE__: 'unsigned int',
});
