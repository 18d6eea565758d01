import { printable } from '@rtos/text';
import { print } from '../terminal/output';
import { quoted } from '../terminal/shell';

/** In a checkout there is no `rtos` to type, so `npm start` says where the checkout is. */
export function printNextSteps(steps: readonly string[]): void {
  const checkout = process.env.RTOS_CHECKOUT;
  const command = checkout === undefined ? 'rtos' : `npm --prefix ${quoted(checkout)} start --`;
  for (const step of steps) print(printable(`  ${step.replace(/^rtos\b/, () => command)}`));
}
