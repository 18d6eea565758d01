import { InputError, type Port, resolveSettings, type Settings } from '@rtos/core';
import { isPort } from '@rtos/system';
import { addTests, type TestFunction } from '../guarantee';
import { LINES } from './lines';
import { MASKING } from './masks';
import { PRIORITIES } from './priorities';
import { RESET } from './reset';
import { PortRig } from './rig';
import { SCHEDULING } from './scheduling';
import { WHOLE_SYSTEM } from './whole-system';

export interface PortSuiteOptions {
  /** Two lines that devices can use. The default is 0 and 1. */
  readonly irqs?: readonly [number, number];
  /** What the port needs to differ from the defaults, such as its clock or its priority bits. */
  readonly settings?: Partial<Settings>;
}

/**
 * Adds one test for each guarantee of the `Port` contract.
 *
 * @example testPort(test, myPort());
 */
export function testPort(test: TestFunction, port: Port, options: PortSuiteOptions = {}): void {
  if (typeof test !== 'function' || !isPort(port))
    throw new InputError('testPort takes a test function and a port, as in testPort(test, myPort()).');
  const { irqs: [a, b] = [0, 1] } = options;
  const settings = resolveSettings(options.settings);
  const guarantees = { ...RESET, ...LINES, ...PRIORITIES, ...MASKING, ...SCHEDULING, ...WHOLE_SYSTEM };
  addTests(test, port.name, guarantees, [{ make: () => new PortRig(port, settings, { a, b }) }]);
}
