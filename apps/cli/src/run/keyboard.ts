import { machineOf } from '@rtos/firmware';
import type { System } from '@rtos/system';

const CTRL_C = 0x03;

/**
 * Types whatever comes on standard input into the board's UART, key by key and with no echo, as a serial terminal does.
 * Gives the function that lets go of it.
 */
export function connectKeyboard(system: System, onInterrupt: () => void): () => void {
  const { keyboard } = machineOf(system);
  if (keyboard === undefined) return () => undefined;
  const { stdin } = process;
  const onData = (bytes: Buffer): void =>
    stdin.isTTY && bytes.includes(CTRL_C) ? onInterrupt() : keyboard(bytes);
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.on('data', onData);
  return () => {
    if (stdin.isTTY) stdin.setRawMode(false);
    stdin.off('data', onData).destroy();
  };
}
