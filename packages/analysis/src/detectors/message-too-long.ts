import type { Id } from '@rtos/core';
import { counted } from '@rtos/text';
import type { Detector, FindingLog, RunState } from './detect';

/** A reader may be refused and come back with more room, so only a second refusal with no more room counts. */
export function detectMessageTooLong(state: RunState, log: FindingLog): Detector {
  /** By buffer: the most room that its first message has been refused for. */
  const refusals = new Map<Id, number>();

  return {
    on: {
      messageRefused: ({ object, messageBytes, roomBytes }) => {
        if (roomBytes > (refusals.get(object) ?? 0)) return void refusals.set(object, roomBytes);
        const buffer = state.object(object);
        log.warn('message-too-long', buffer.name, () => ({
          ...state.here(),
          message:
            `${state.running.callName} keeps giving 0, because the first message in ${buffer.label} has ` +
            `${counted(messageBytes, 'byte')} and the call has room for ${roomBytes}. The message stays there, and holds up all behind it.`,
          fix: `Receive into at least ${counted(messageBytes, 'byte')}, or send shorter messages.`,
          objects: [buffer.name],
          numbers: { messageBytes, roomBytes },
        }));
      },
      levelChanged: ({ object, level }) => {
        if (refusals.size > 0 && level < state.object(object).bufferedBytes) refusals.delete(object);
      },
      objectDeleted: ({ object }) => refusals.delete(object),
    },
  };
}
