import { reviseDesign } from '@rtos/system';
import { expect, test } from 'vitest';
import { board, run } from '../fixtures/board';

const overflowing = board({
  main: 'a = xQueueCreate(1, 1) | b = xQueueCreate(1, 1)',
  interrupts: {
    rx: [
      { every: 1000 },
      'xQueueSendFromISR(a, 1, NULL) | xQueueSendFromISR(a, 2, NULL) | xQueueSendFromISR(b, 1, NULL)',
    ],
  },
});
const listed = ({ findings }) => findings.map(({ objects, count }) => `${objects[1]} ${count}`);

test('a rule leaves out only what is about its name, and counts it', () => {
  expect(listed(run(overflowing))).toEqual(['a 37', 'b 18']);
  const analysis = run(reviseDesign(overflowing, { allow: ['lost-event:a'] }), {
    ignore: ['lost-event:c', 'deadlock'],
  });
  expect(listed(analysis)).toEqual(['b 18']);
  expect(analysis.leftOut).toEqual([
    { rule: 'lost-event:c', count: 0 },
    { rule: 'deadlock', count: 0 },
    { rule: 'lost-event:a', count: 37 },
  ]);
  expect(listed(run(overflowing, { ignore: ['lost-event:rx'] }))).toEqual([]);
});

test('a rule about a line leaves the same call on another line in', () => {
  const { line } = run(overflowing).findings[0].source;
  for (const place of [line, `board.json:${line}`])
    expect(listed(run(overflowing, { ignore: [`lost-event:${place}`] }))).toEqual(['a 18', 'b 18']);
  expect(listed(run(overflowing, { ignore: [`lost-event:oard.json:${line}`] }))).toEqual(['a 37', 'b 18']);
});

test('allowing one task to be late does not hide those that it makes late', () => {
  const periodic = (cycles) => `loop | work(${cycles}) | xTaskDelayUntil(&last${cycles}, 2)`;
  const design = {
    tasks: { hog: [2, periodic(2100)], meek: [1, 'loop | vTaskDelay(1)'] },
    deadlines: { meek: 500 },
  };
  expect(run(design, { ignore: ['deadline-miss:hog'] }).findings).toMatchObject([{ who: { name: 'meek' } }]);
});

test.each([
  [['lost-evnt:rx'], 'Did you mean "lost-event"?'],
  [['double-free:rx'], 'is a fault'],
  [['lost-event:'], 'names nothing'],
  ['lost-event', 'takes a list'],
])('allow: %j is refused', (allow, message) => {
  expect(() => reviseDesign(overflowing, { allow })).toThrow(message);
});

test('the times of repeats are kept when asked for', () => {
  expect(run(overflowing).findings[1].times).toBeUndefined();
  const { times } = run(overflowing, { keepTimes: true }).findings[1];
  expect(times).toEqual(Array.from({ length: 18 }, (_, index) => 2000 + 1000 * index));
});
