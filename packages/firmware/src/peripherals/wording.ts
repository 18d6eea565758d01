import { formatAddress } from '@rtos/memory';
import type { Answer } from './solve';

/** Such as `bit 17 of 0x40023800 became 1`. */
export function describeAnswer({ address, mask, value }: Answer, verb: string): string {
  const bit = 31 - Math.clz32(mask);
  if (mask === 2 ** bit) return `bit ${bit} of ${formatAddress(address)} ${verb} ${value === 0 ? 0 : 1}`;
  return `bits 0x${mask.toString(16)} of ${formatAddress(address)} ${verb} 0x${value.toString(16)}`;
}
