import { constants, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflate } from './inflate';

const repetitive = fc
  .array(fc.tuple(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.integer({ min: 1, max: 40 })), {
    maxLength: 8,
  })
  .map((runs) => runs.flatMap(([bytes, times]) => new Array<Uint8Array>(times).fill(bytes)))
  .map((pieces) => Buffer.concat([...pieces, ...pieces.slice(0, 1)]));

test('gives back what zlib compressed, in each kind of block', () => {
  const options = fc.constantFrom({ level: 0 }, { strategy: constants.Z_FIXED }, { level: 9 });
  fc.assert(
    fc.property(repetitive, options, (data, chosen) =>
      data.equals(inflate(deflateSync(data, chosen), data.length)),
    ),
  );
});

test('refuses data of another length than was promised', () => {
  const compressed = deflateSync('a'.repeat(100));
  expect(() => inflate(compressed, 99)).toThrow('overruns');
  expect(() => inflate(compressed, 101)).toThrow('ends too soon');
});
