import { assertNoFindings, createSystem } from '@rtos/design';
import { expect, test } from 'vitest';
import design from './design.js';

test('a second of running shows nothing wrong', () => {
  assertNoFindings(design, { duration: '1s' });
});

test('the parser catches up between runs of the control loop', () => {
  const system = createSystem(design);
  const waitingBytes = () => system.inspect().objects.find(({ name }) => name === 'bytes')?.level;

  system.runFor('1.3ms');
  expect(waitingBytes()).toBe(2);
  expect(system.runUntil(() => waitingBytes() === 0, '1ms')).toBe(true);
});
