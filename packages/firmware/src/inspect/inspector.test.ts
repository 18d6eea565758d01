import { readFileSync } from 'node:fs';
import { createSystem } from '@rtos/system';
import { expect, it } from 'vitest';
import { Inspector, loadFirmware, runRoughlyUntil } from '../index';

const firmware = loadFirmware(
  readFileSync(new URL('../../../../apps/cli/examples/c/priority-inversion.elf', import.meta.url)),
);
const inspect = () => new Inspector(() => createSystem(firmware));
const namesIn = ({ calls }) => calls.map((call) => call.function);
const ms = (count) => count * 16_000;

it('shows the calls of whoever runs, and of each task that does not', () => {
  const { running, tasks } = inspect().viewAt({ at: ms(8) });
  expect(namesIn(running)).toContain('radio');
  expect(running.stack[0].address).toBe(running.registers.SP);
  expect(tasks.map(namesIn)).toContainEqual(expect.arrayContaining(['xQueueSemaphoreTake', 'control']));
});

it('gives the same for an instant, whatever was asked before', () => {
  const inspector = inspect();
  const views = [9, 3, 5, 9].map((time) => inspector.viewAt({ at: ms(time) + 7 }));
  expect(views[3]).toEqual(views[0]);
  expect(views[2]).toEqual(inspect().viewAt({ at: ms(5) + 7 }));
});

it('catches the machine in the very call that an event tells of', () => {
  const system = createSystem(firmware);
  const delays = [];
  system.bus.on('callStarted').subscribe((call) => call.name === 'vTaskDelay' && delays.push(call));
  system.run();
  const { running } = inspect().viewAt({ at: delays.at(-1).at, event: { type: 'callStarted', before: 0 } });
  expect(running.calls.map(({ source }) => source?.line)).toContain(delays.at(-1).source.line);
  expect(namesIn(running)[0]).toBe('vTaskDelay');
});

it('runs roughly until a condition holds, and to the same end as a plain run if it never does', () => {
  const [plain, rough] = [createSystem(firmware), createSystem(firmware)];
  plain.run();
  expect(runRoughlyUntil(rough, () => true)).toBe(true);
  expect([runRoughlyUntil(rough, () => false), rough.now]).toEqual([false, plain.now]);
});
