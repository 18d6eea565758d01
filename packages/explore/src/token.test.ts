import { readFileSync } from 'node:fs';
import { InputError } from '@rtos/core';
import { readScenario } from '@rtos/scenario';
import { createSystem } from '@rtos/system';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatToken, parseToken, replayToken } from '.';

const stored = JSON.parse(readFileSync(new URL('../fixtures/version-1.json', import.meta.url), 'utf8'));

function momentsOf(token) {
  const variation = replayToken(token);
  const system = createSystem(readScenario(JSON.stringify(stored.scenario), 'design.json'), { variation });
  const moments = [];
  system.bus.handle({
    callStarted: ({ name, at }) => name.startsWith('xTaskGetTickCount') && moments.push(at),
  });
  system.run();
  variation.assertFits();
  return moments;
}

test.each(stored.tokens)('the version 1 token $token repeats its run', ({ token, departures, moments }) => {
  expect(parseToken(token)).toEqual(departures);
  expect(momentsOf(token)).toEqual(moments);
});

const departures = fc.uniqueArray(
  fc.record(
    {
      kind: fc.constantFrom('arrival', 'raise', 'value', 'work', 'tick', 'wrap'),
      name: fc.string({ unit: 'binary', maxLength: 6 }),
      occurrence: fc.oneof(fc.constant('all'), fc.integer({ min: 1 })),
      cycles: fc.integer({ min: 1, max: Number.MAX_SAFE_INTEGER }),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 4, selector: ({ kind, name, occurrence }) => `${kind} ${occurrence} ${name}` },
);

test('any departures come back from their token, which needs no quotes in a shell', () => {
  fc.assert(
    fc.property(departures, (wanted) => {
      expect(formatToken(wanted)).toMatch(/^[\w.+-]+$/);
      expect(parseToken(formatToken(wanted))).toEqual(wanted);
    }),
  );
});

test('a token that is cut short or changed is refused', () => {
  fc.assert(
    fc.property(departures, fc.nat(), (wanted, place) => {
      const token = formatToken(wanted);
      const index = place % token.length;
      const changed = token.slice(0, index) + (token[index] === '7' ? '8' : '7') + token.slice(index + 1);
      expect(() => parseToken(token.slice(0, index))).toThrow(InputError);
      expect(() => parseToken(changed)).toThrow(InputError);
    }),
  );
});

test('a later version is refused by name', () => {
  expect(() => parseToken('v3-anything')).toThrow('of version 3');
});

test.each([
  [{ kind: 'arrival', name: 'other', occurrence: 1, cycles: 5 }, 'no such arrival with jitter'],
  [{ kind: 'arrival', name: 'rx', occurrence: 1, cycles: 501 }, 'the design allows 500'],
  [{ kind: 'work', name: 'my task', occurrence: 9, cycles: 1 }, 'no such work(min, max)'],
])("another design's token is refused: %j", (departure, reason) => {
  expect(() => momentsOf(formatToken([departure]))).toThrow(reason);
});
