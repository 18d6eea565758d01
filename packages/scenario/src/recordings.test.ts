import { expect, test } from 'vitest';
import { recordings } from '../../../tooling/test/recordings';
import { callLog } from './index';

test('all the recordings are here', () => {
  expect(recordings).toHaveLength(836);
});

test.each(recordings)('$family: $name', ({ scenario, log }) => {
  expect(callLog(scenario)).toEqual(log);
});
