import { ARM_LAYOUT } from '@rtos/core';
import { heap1 } from '@rtos/heap-1';
import { heap2 } from '@rtos/heap-2';
import { heap3 } from '@rtos/heap-3';
import { heap4 } from '@rtos/heap-4';
import { heap5 } from '@rtos/heap-5';
import { cortexM0 } from '@rtos/port-cortex-m0';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { cortexM3Mpu } from '@rtos/port-cortex-m3-mpu';
import { genericPort } from '@rtos/port-generic';
import { describe, expect, test } from 'vitest';
import { testHeap, testPort } from './index';

testPort(test, cortexM3());
testPort(test, cortexM3Mpu());
testPort(test, cortexM0(), { irqs: [31, 4] });

describe.each([
  { priorityBits: 8, maxSyscallInterruptPriority: 2 },
  { priorityBits: 3, maxSyscallInterruptPriority: 0xa0, sysTickClockHz: 9_000_000 },
])('%o', (settings) => testPort(test, cortexM3(), { settings, irqs: [239, 32] }));

describe.each([
  {},
  { pointerSize: 2, alignment: 1 },
  { pointerSize: 2, alignment: 1, stackGrowth: 'up' },
  { pointerSize: 4, alignment: 32, stackGrowth: 'up' },
  { pointerSize: 8, alignment: 16 },
])('%o', (options) => testPort(test, genericPort(options)));

testHeap(test, heap1(), { lacks: ['free'] });
testHeap(test, heap2());
testHeap(test, heap3(), { lacks: ['clearOnFree'] });
testHeap(test, heap4());
testHeap(test, heap5());

describe('at an unaligned address', () => {
  testHeap(test, heap1({ address: 0x303 }), { lacks: ['free'], layouts: [ARM_LAYOUT] });
  testHeap(test, heap2({ address: 0x303 }), { layouts: [ARM_LAYOUT], totalSize: 5001 });
  testHeap(test, heap4({ address: 0x303 }), { layouts: [ARM_LAYOUT], totalSize: 5001 });
});

describe('over three regions', () => {
  const regions = [0x1001, 0x4000, 0x9004].map((address) => ({ address, size: 2000 }));
  testHeap(test, heap5({ regions }), { lacks: ['totalSize'] });
});

test.each([
  [() => testPort(test, cortexM3), 'as in testPort(test, myPort())'],
  [() => testPort(cortexM3()), 'takes a test function'],
  [() => testHeap(test, heap4), 'as in testHeap(test, myHeap())'],
  [() => testHeap(test, heap4(), { lacks: ['merging'] }), 'cannot lack "merging"'],
  [() => testHeap(test, heap4(), { layouts: [] }), 'at least one layout'],
])('a wrong call is explained: %#', (call, message) => expect(call).toThrow(message));
