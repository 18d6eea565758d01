import { config } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { Bus } from './bus';

const EVENT = { type: 'schedulerStarted', at: 0 } as const;

test('a handler that throws is reported later, and stops neither the sender nor the others', async () => {
  const reported = new Promise((resolve) => (config.onUnhandledError = resolve));
  onTestFinished(() => void (config.onUnhandledError = null));
  const bus = new Bus();
  const heard = [];
  bus.handle({ schedulerStarted: () => JSON.parse('{') });
  bus.on('schedulerStarted').subscribe((event) => heard.push(event));
  bus.publish(EVENT);
  expect(heard).toEqual([EVENT]);
  expect(await reported).toBeInstanceOf(SyntaxError);
});

test('one handler can be subscribed twice, and each subscription ends by itself', () => {
  const bus = new Bus();
  let count = 0;
  const handlers = { schedulerStarted: () => count++ };
  const [first, second] = [bus.handle(handlers), bus.handle(handlers)];
  first.unsubscribe();
  bus.publish(EVENT);
  second.unsubscribe();
  expect([count, bus.emit.schedulerStarted]).toEqual([1, undefined]);
});
