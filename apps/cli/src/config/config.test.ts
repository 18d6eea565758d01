import { expect, it } from 'vitest';
import { useSandbox } from '../../fixtures/sandbox';

const HEADER = `#include "board.h"
#define configCPU_CLOCK_HZ SystemCoreClock
#define configTICK_RATE_HZ ((TickType_t) 250)
#define configTOTAL_HEAP_SIZE (BOARD_KB * 1024)
#define configMAX_SYSCALL_INTERRUPT_PRIORITY 191
#warning \x1b[2J
`;

const { rtos } = useSandbox({
  'config.h': Buffer.from(`\ufeff${HEADER}`, 'utf16le'),
  'inc/board.h': '#define BOARD_KB 3',
  'free.yaml': 'functions: { main: ["pvPortMalloc(8)", "xPortGetFreeHeapSize()"] }',
  'mutex.yaml': 'functions: { main: ["xSemaphoreCreateMutex()"] }',
});

it('shows what a header means, what is assumed and what is wrong', () => {
  const { stdout, status } = rtos('config config.h');
  expect(status).toBe(0);
  expect(stdout).toMatch(/configTICK_RATE_HZ +250 +config.h:3/);
  expect(stdout).toContain('Tick period: 4 ms');
  expect(stdout).toMatch(/FromISR functions +11 to 15 +0xB0 to 0xF0/);
  expect(stdout).toContain('-D SystemCoreClock=VALUE supplies it. Assuming 72000000.');
  expect(stdout).toContain('warning ceiling-low-bits: config.h:5:');
  expect(stdout).toContain('#warning \\x1b[2J');
  expect(rtos('config config.h --all').stdout).toMatch(/INCLUDE_vTaskDelay +0 +FreeRTOS's default/);
});

it('takes -D and -I as GCC does', () => {
  const { values, unresolved, tick } = JSON.parse(
    rtos('config config.h -DSystemCoreClock=8000000 -I inc --json').stdout,
  );
  expect([values.configTOTAL_HEAP_SIZE, unresolved, tick.sysTickReload]).toEqual([3072, [], 31_999]);
});

it('applies a header to a run, and keeps its notes off stdout', () => {
  const { stdout, stderr } = rtos('run free.yaml --config config.h -Iinc --heap 2 --log');
  expect(stdout.split('\n')[1]).toBe('0\tmain\txPortGetFreeHeapSize\t3048');
  expect(stderr).toContain('SystemCoreClock');
});

it.each([
  ['run mutex.yaml --config config.h', 'configUSE_MUTEXES is 0'],
  ['run free.yaml -D A=1', 'Name it with --config'],
  ['config absent.h', 'absent.h: There is no such file'],
  ['config config.h -D 1=2', 'Write -D NAME=VALUE'],
])('refuses %s', (commandLine, message) => {
  expect(rtos(commandLine)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
