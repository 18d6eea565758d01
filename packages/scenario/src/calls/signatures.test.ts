import { expect, test } from 'vitest';
import { callSignatures } from '..';

test('each call has one signature, written as a user would write it', () => {
  const signatures = callSignatures();
  expect(signatures).toContain('xQueueReceive(queue, &item, wait)');
  expect(signatures.filter((signature) => !/^\w+\([\w ,&"[\]]*\)$/.test(signature))).toEqual([]);
  expect(new Set(signatures).size).toBe(signatures.length);
});
