// Typed keys reach a task through a UART interrupt and a stream buffer. Add --realtime.
import { cortexM3, createStreamBuffer, defineSystem, FOREVER, heap4 } from '@rtos/design';
import { Observable } from 'rxjs';

const CTRL_C = 0x03;
const CTRL_D = 0x04;

const keys = new Observable<number>((subscriber) => {
  const { stdin } = process;
  const onData = (bytes: Buffer): void => bytes.forEach((byte) => subscriber.next(byte));
  const onEnd = (): void => subscriber.next(CTRL_D);
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.on('data', onData).on('end', onEnd);
  return () => {
    if (stdin.isTTY) stdin.setRawMode(false);
    stdin.off('data', onData).off('end', onEnd).pause();
  };
});

export default defineSystem(
  { port: cortexM3(), heap: heap4({ size: 8192 }), duration: '600s' },
  function* (rtos) {
    const received = yield* createStreamBuffer(rtos, { name: 'received', size: 64 });
    const say = (text: string): boolean => process.stdout.write(text);

    // At 115,200 baud, a character takes 87 µs.
    rtos.attachInterrupt({ name: 'uart', irq: 5, level: 10, from: keys, spacing: '87us' }, function* (key) {
      yield* rtos.work(60);
      const { woke } = yield* received.sendFromISR([key]);
      yield* rtos.yieldFromISR(woke);
    });

    function answer(command: string): string {
      if (command === 'uptime') return `${rtos.tickCount} ticks`;
      if (command === 'heap') return `${rtos.heap.freeBytes} bytes free`;
      if (command === 'tasks') return rtos.tasks.map(({ name, state }) => `${name}: ${state}`).join('\n');
      return 'Commands: uptime, heap, tasks, quit';
    }

    yield* rtos.createTask({ name: 'shell', priority: 2, stackDepth: 256 }, function* () {
      say(`${answer('help')}\n> `);
      for (let line = ''; ;) {
        const [key = 0] = yield* received.receive(1, FOREVER);
        const typed = String.fromCharCode(key);
        const endsLine = typed === '\r' || typed === '\n';
        yield* rtos.work('20us');
        if (key === CTRL_C || key === CTRL_D || (endsLine && line === 'quit')) {
          say('\n');
          yield* rtos.endScheduler();
        } else if (endsLine) {
          say(`\n${answer(line)}\n> `);
          line = '';
        } else if (typed === '\x7f' && line !== '') {
          say('\b \b');
          line = line.slice(0, -1);
        } else if (typed >= ' ' && typed <= '~') {
          say(typed);
          line += typed;
        }
      }
    });
  },
);
