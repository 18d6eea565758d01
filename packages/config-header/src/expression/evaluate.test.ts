import { expect, it } from 'vitest';
import { read } from '../../fixtures/read';

const valueOf = (body, before = '') => read(`${before}\n#define configX ${body}`).values.configX;

it.each([
  ['1 + 2 * 3 - 010 / 0b11', 5],
  ['1 << 4 | 3 & 6 ^ 1', 19],
  ['-7 / 2 * 10 + -7 % 2', -31],
  ['0 - 1u', 4294967295],
  ['0ul - 1', 4294967295],
  ['-1 < 1u', 0],
  ['-1LL < 1u', 1],
  ['-0x80000000', 2147483648],
  ['-2147483648', -2147483648],
  ['65536 * 65536', 0],
  ['65536LL * 65536', 4294967296],
  ['1 << 31', -2147483648],
  ['1u << 32', 0],
  ['-8 >> 1u', -4],
  ['(unsigned short) 70000', 4464],
  ['(char) -1', 255],
  ['(signed char) 200', -56],
  ['(uint8_t) 200 + (uint8_t) 100', 300],
  ['~(uint8_t) 1', -2],
  ['(const long unsigned int) -1', 4294967295],
  ['(_Bool) 0.5', 1],
  ['(u16) 0x12345', 0x2345],
  ['(uint32_t) (void *) 64', 64],
  ['(size_t) (1.5 * 1024)', 1536],
  ['(int) -2.9', -2],
  ['(uint8_t) 300.0', 255],
  ['(int) 16777217.0f', 16777216],
  ['72e6', 72000000],
  ['0x1.8p3', 12],
  ['1 ? -1 : 0u', 4294967295],
  ['0 ? 1 : 0 ? 2 : 3', 3],
  ['4 ?: 5', 4],
  ['1 ? 5 : SystemCoreClock / 0', 5],
  ['(0 && 1 / 0) + (1 || unknown)', 1],
  ['sizeof(long) + sizeof(long long) + sizeof(char *) + sizeof 1.0f', 20],
  ['sizeof("ab" "\\n") + sizeof \'a\'', 8],
  ["'A' + '\\n' + '\\x10' + '\\377'", 346],
  ["'ab'", 0x6162],
  ['UINT16_MAX + UINT32_C(1)', 65536],
  ['(unsigned portBASE_TYPE) -1', 4294967295],
  ['(unsigned portCHAR) 257', 1],
  ['(configSTACK_DEPTH_TYPE) 70000', 70000],
  ['tskIDLE_PRIORITY + pdTRUE + pdFALSE + true + configMAX(2, 3)', 5],
  ['configMAX_TASK_NAME_LEN', 16],
])('%s is %d', (body, value) => expect(valueOf(body)).toBe(value));

it.each([
  ['', 4294967295],
  ['#define configUSE_16_BIT_TICKS 1', 65535],
  ['#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_16_BITS', 65535],
  ['#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_64_BITS', 2 ** 64],
])('takes the width of a tick from "%s"', (before, value) => {
  expect([valueOf('(portTickType) -1', before), valueOf('portMAX_DELAY', before)]).toEqual([value, value]);
});

it('converts times with the tick rate', () => {
  expect(valueOf('pdMS_TO_TICKS(25) + portTICK_PERIOD_MS', '#define configTICK_RATE_HZ 200')).toBe(10);
});

it('knows enumerators and scalar typedefs, and skips other declarations', () => {
  const before = `#define BASE 3
    typedef struct { int a; } Thing; static inline int twice(int a) { return 2 * a; }
    typedef unsigned char Small;
    typedef enum {
      LOW, MIDDLE = BASE + LOW,
    #ifdef MORE
      EXTRA,
    #endif
      HIGH,
    } Priority;`;
  expect(valueOf('(Small) (HIGH + 256)', before)).toBe(4);
});
