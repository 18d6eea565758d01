import { FOREVER, type Steps } from '@rtos/core';
import { type ByteBuffer, createMessageBuffer, createStreamBuffer } from '@rtos/stream-buffer';
import type { Rig } from './rig';
import { getter, inISR, of, on, type Paths, type Setup, using, waits, wakes, wakesFromISR } from './shapes';

const bytes = (count: number) => new Uint8Array(count);
const WORD = bytes(4);

const stream = ({ rtos }: Rig, size: number, triggerLevel = 1) =>
  createStreamBuffer(rtos, { size, triggerLevel });

/** An empty stream whose next byte goes to `offset`. */
const movedOn = (size: number, offset: number): Setup<ByteBuffer> =>
  function* (rig): Steps<ByteBuffer> {
    const buffer = yield* stream(rig, size);
    yield* buffer.send(bytes(offset));
    yield* buffer.receive(offset);
    return buffer;
  };

function pathsOf(
  kind: 'Stream' | 'Message',
  create: (rig: Rig, size: number) => ReturnType<Setup<ByteBuffer>>,
): Paths {
  const name = `x${kind}Buffer`;
  const roomy = (rig: Rig) => create(rig, 512);
  const holding = (count: number, size: number): Setup<ByteBuffer> =>
    function* (rig) {
      const buffer = yield* create(rig, size);
      yield* buffer.send(bytes(count));
      return buffer;
    };
  // With no room for another word, which once there is room does not wrap round.
  const full: Setup<ByteBuffer> = function* (rig) {
    if (kind === 'Message') return yield* holding(4, 15)(rig);
    const buffer = yield* movedOn(11, 1)(rig);
    yield* buffer.send(bytes(11));
    return buffer;
  };
  const reading = (buffer: ByteBuffer) => () => buffer.receive(4, FOREVER);
  const writing = (buffer: ByteBuffer) => () => buffer.send(WORD, FOREVER);
  const sends = waits(
    `${name}Send`,
    using(full, (buffer) => ({ attempt: (wait) => buffer.send(WORD, wait), allow: () => buffer.receive(4) })),
  );
  return {
    ...sends,
    ...waits(
      `${name}Receive`,
      using(roomy, (buffer) => ({
        attempt: (wait) => buffer.receive(4, wait),
        allow: () => buffer.send(WORD),
      })),
    ),
    ...wakes(
      `${name}Send`,
      using(roomy, (buffer) => ({ act: () => buffer.send(WORD), wait: reading(buffer) })),
    ),
    ...wakes(
      `${name}Receive`,
      using(full, (buffer) => ({ act: () => buffer.receive(4), wait: writing(buffer) })),
    ),
    ...wakesFromISR(
      `${name}SendFromISR`,
      using(roomy, (buffer) => ({ act: () => buffer.sendFromISR(WORD), wait: reading(buffer) })),
    ),
    ...wakesFromISR(
      `${name}ReceiveFromISR`,
      using(full, (buffer) => ({ act: () => buffer.receiveFromISR(4), wait: writing(buffer) })),
    ),
    ...of(`${name}Send`, {
      'succeeds at once': on(roomy, (buffer) => buffer.send(WORD)),
      'succeeds at once, timeout given': on(roomy, (buffer) => buffer.send(WORD, 5)),
      'succeeds at once, by length': on(roomy, (buffer, _, units) => buffer.send(bytes(4 + units))),
    }),
    [`${name}Receive: succeeds at once, by length`]: (rig, units) =>
      on(holding(4 + units, 512), (buffer) => buffer.receive(512))(rig, 0),
    [`${name}SendFromISR: fails at once`]: inISR(on(full, (buffer) => buffer.sendFromISR(WORD))),
    [`${name}ReceiveFromISR: fails at once`]: inISR(on(roomy, (buffer) => buffer.receiveFromISR(4))),
    [`${name}Create: 64 bytes, allocation included`]: (rig, units) => rig.time(() => create(rig, 64 + units)),
    [`v${kind}BufferDelete: freeing included`]: on(roomy, (buffer) => buffer.delete()),
  };
}

export const BUFFER_PATHS: Paths = {
  ...pathsOf('Stream', stream),
  ...pathsOf('Message', ({ rtos }, size) => createMessageBuffer(rtos, { size })),
  ...of('xStreamBufferSend', {
    'succeeds at once, below the trigger level': on(
      (rig) => stream(rig, 64, 8),
      (buffer) => buffer.send(WORD),
    ),
    'succeeds at once, 64 bytes to an odd address': on(movedOn(128, 1), (buffer) => buffer.send(bytes(64))),
    'succeeds at once, 8 bytes that wrap round': on(movedOn(15, 12), (buffer) => buffer.send(bytes(8))),
  }),
  *'xStreamBufferReceive: succeeds at once, 8 bytes that wrap round'(rig) {
    const buffer = yield* movedOn(15, 12)(rig);
    yield* buffer.send(bytes(8));
    yield* rig.time(() => buffer.receive(8));
  },
  'xStreamBufferSendFromISR: succeeds at once, below the trigger level': inISR(
    on(
      (rig) => stream(rig, 64, 8),
      (buffer) => buffer.sendFromISR(WORD),
    ),
  ),
  'xStreamBufferReset: succeeds at once': on(
    (rig) => stream(rig, 64),
    (buffer) => buffer.reset(),
  ),
  ...getter('xStreamBufferBytesAvailable', 'none'),
  ...getter('xStreamBufferSpacesAvailable', 'none'),
};
