import { exactLineOf, type Finding, type SourceLocation } from '@rtos/core';
import { analyse } from '@rtos/analysis';
import { createMutex, createQueue } from '@rtos/queue';
import { FOREVER, type System } from '@rtos/system';
import { expect, test } from 'vitest';
import { board, spawn } from '../../../tooling/test/kernel';
import { userFrameOf } from './user-frame';

const lineAfter = (error: Error) => Number(userFrameOf(error)?.line) + 1;

function findingIn(system: System, code: string): Finding | undefined {
  const analysis = analyse(system.bus);
  system.runFor('3s');
  return analysis.findings.find((finding) => finding.code === code);
}

test.each([
  ['early in a run cites its own line', 40, true],
  ['late in a run cites none, since its call is over', 2000, false],
])('a rare branch %s', (_, rarePass, isCited) => {
  let line = 0;
  const system = board(function* (rtos) {
    yield* spawn(rtos, 'task', 1, function* () {
      for (let pass = 0; ; pass++) {
        yield* rtos.delay(1);
        if (pass !== rarePass) yield* rtos.enterCritical();
        else {
          line = lineAfter(new Error());
          yield* rtos.enterCritical();
        }
        yield* rtos.work(pass === rarePass ? 5000 : 10);
        yield* rtos.exitCritical();
      }
    });
  });
  const finding = findingIn(system, 'lost-tick');
  expect(finding).toBeDefined();
  expect(finding?.cause?.source?.line).toBe(isCited ? line : undefined);
});

test('late in a run, a call that is running is cited exactly', () => {
  let line = 0;
  const system = board(function* (rtos) {
    const queue = yield* createQueue(rtos, { length: 1, itemSize: 4 });
    let pass = 0;
    rtos.attachInterrupt({ name: 'device', irq: 1, priority: 0xa0, every: 1000 }, function* () {
      if (++pass < 2000) yield* queue.receiveFromISR();
      yield* rtos.work(1);
      if (pass < 2000) yield* queue.sendFromISR(2);
      else {
        line = lineAfter(new Error());
        yield* queue.sendFromISR(2);
      }
    });
  });
  expect(findingIn(system, 'lost-event')?.source?.line).toBe(line);
});

test('late in a run, a call that is paused is cited exactly, and goes on undisturbed', () => {
  let line = 0;
  const guesses: unknown[] = [];
  let taken = 0;
  const system = board(function* (rtos) {
    const mutex = yield* createMutex(rtos);
    yield* spawn(rtos, 'task', 1, function* () {
      for (let pass = 0; pass <= 1000; pass++) {
        if (pass < 1000) yield* rtos.delay(1);
        else {
          line = lineAfter(new Error());
          yield* rtos.delay(500);
        }
        if (yield* mutex.take(FOREVER)) taken++;
        yield* mutex.give();
      }
    });
  });
  system.bus.on('callStarted').subscribe(({ source }) => guesses.push(source));
  system.runFor('1200ms');
  const guess = guesses.at(-1) as SourceLocation;
  expect(guess.line).not.toBe(line);
  expect(exactLineOf(guess)?.line).toBe(line);
  expect(taken).toBe(1000);
  system.runFor('400ms');
  expect([taken, exactLineOf(guess)]).toEqual([1001, undefined]);
});
