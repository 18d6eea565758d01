import { C_HEADERS } from '@rtos/c-api/calls';
import { describe, expect, test } from 'vitest';
import { buildFixture, fixtureText, runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { SERVICES } from './services';

const lineOf = (mark: string) =>
  fixtureText('served/names/main.c')
    .split('\n')
    .findIndex((line) => line.includes(`/* ${mark} */`)) + 1;

test('the table of calls and the services name the same functions', () => {
  const declared = C_HEADERS.flatMap(({ functions }) => functions.map(({ name }) => name));
  expect([...Object.keys(SERVICES), 'xTaskIncrementTick'].sort()).toEqual(declared.sort());
});

describe.skipIf(lacks('arm-none-eabi-gcc'))('served calls', { timeout: 60_000 }, () => {
  test.each(['-O0', '-O2'] as const)(
    'name objects after their variables, and calls as they were written, at %s',
    (level) => {
      const { events, machine } = runElf(buildFixture('served/names', { level }), '1s', [
        'objectCreated',
        'callStarted',
      ]);
      const objects = events.flatMap((event) => (event.type === 'objectCreated' ? event.name : []));
      expect(objects).toEqual(['plain', 'ports[0]', 'ports[1]', 'uart.lock', 'wrapped', 'done']);
      const calls = events.flatMap((event) =>
        event.type === 'callStarted' ? [[event.name, event.source?.line]] : [],
      );
      expect(calls.slice(-4)).toEqual([
        ['xQueueSend', lineOf('send')],
        ['xQueueSendToBack', lineOf('back')],
        ['xSemaphoreTake', lineOf('take')],
        ['xSemaphoreGive', lineOf('tail')],
      ]);

      const parked = [...machine.tasks.values()].find(({ name }) => name === 'parked');
      const top = machine.memory.read(parked?.address ?? 0);
      expect(machine.memory.read(top), 'R4, where PendSV saves it').toBe(44);
    },
  );

  test.each([
    [1, 'bad-address', 'flash', /xQueueReceive had to write 4 bytes at 0x0000\w+, where there is no RAM/],
    [2, 'null-handle', 'null', /xQueueSendToBack needs the handle of a queue/],
    [3, 'task-returned', 'create', /task "use" ended/],
  ])('mistake %i is a %s at its line', (mistake, code, mark, message) => {
    const { system } = runElf(buildFixture('served/names', { defines: [`MISTAKE=${mistake}`] }));
    expect(system.fault).toMatchObject({
      code,
      message: expect.stringMatching(message),
      source: { line: lineOf(mark) },
    });
  });
});
