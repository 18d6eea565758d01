import { type Address, alignDown, type Assumption } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import type { System } from '@rtos/system';
import { oneLine } from '@rtos/text';
import { machineOf } from '../firmware';
import type { Machine } from '../machine/machine';
import { type Flag, surveyHandler } from './handler-trials';
import { findLine } from './lookup';

const NOT_SERIAL = /adc|spi|i2c|twi|tim|dma|can|usb|eth|rng|sdio|mmc|exti|gpio/i;

const hex = (value: number): string => `0x${value.toString(16)}`;
const bits = ({ address, mask }: Flag): string => `{ ${formatAddress(address)}: ${hex(mask)} }`;
const typing = (register: Address, rest: string): string =>
  `${formatAddress(register)}: { receive: "help\\r", ${rest} }`;

interface Suggestion {
  readonly line: string;
  readonly why: string;
}

/** @internal The text of a board file for firmware that has run. It changes nothing until a line's `#` is taken away. */
export function suggestBoard(system: System, firmwarePath: string, duration: string): string {
  const machine = machineOf(system);
  const interrupts: Suggestion[] = [];
  const registers = new Map<Address, Suggestion>();
  for (const { name: shown, irq, enabled } of machine.hardware.nvic.inspect()) {
    if (irq < 0 || !enabled) continue;
    const name = findLine(machine.image, shown) === irq && /^\w+$/.test(shown) ? shown : `IRQ${irq}`;
    const survey = surveyHandler(machine, alignDown(machine.hardware.vectorOf(irq), 2));
    const flags = survey.acts ? [] : [...survey.flags()];
    const received = flags.find(({ dataRegister }) => dataRegister !== undefined);
    if (received?.dataRegister !== undefined) {
      const line = NOT_SERIAL.test(name)
        ? `${formatAddress(received.dataRegister)}: 0`
        : typing(received.dataRegister, `ready: ${bits(received)}, interrupt: ${name}`);
      registers.set(received.dataRegister, { line, why: `${name} reads it` });
    }
    const [flag] = flags;
    const times = /EXTI|GPIO|PORT|PIN/i.test(name) ? 'at: [100ms]' : 'every: 1ms';
    const why = flag || survey.acts ? 'enabled' : 'enabled, but no single flag gives it anything to do';
    interrupts.push({ line: `${name}: { ${times}${flag ? `, flags: ${bits(flag)}` : ''} }`, why });
  }
  suggestRegisters(machine, registers);

  const others = machine.assumptions.filter(
    ({ kind }) => !['poll', 'forced-bit', 'input', 'flag'].includes(kind),
  );
  const section = (key: string, purpose: string, entries: Iterable<Suggestion>): string =>
    [`# ${purpose}`, `${key}:`, ...[...entries].map(({ line, why }) => `  # ${line} # ${oneLine(why)}`)].join(
      '\n',
    );
  return `${[
    `# To use an entry, take the "# " from its front, and edit it.\nfirmware: ${JSON.stringify(firmwarePath)}\nduration: ${duration}`,
    section('interrupts', 'No interrupt of a device comes unless it is raised here.', interrupts),
    section(
      'registers',
      'Pin a value, as in "0x4001204c: 2048", or type into a UART. These were guessed in the run.',
      registers.values(),
    ),
    `# Each replaces the firmware's function of that name, as in:\n#   HAL_I2C_Mem_Read: |\n#     work(400us);\n#     writeByte(pData, 0x19);\n#     return 0;\nfunctions:`,
    ...(others.length > 0
      ? [['# Also assumed:', ...others.map(({ text }) => `# - ${oneLine(text)}`)].join('\n')]
      : []),
  ].join('\n\n')}\n`;
}

/** One entry for each register, since a key may stand only once. */
function suggestRegisters({ assumptions }: Machine, registers: Map<Address, Suggestion>): void {
  const byAddress = new Map<Address, Assumption[]>();
  for (const each of assumptions) {
    const { kind, address, mask = 0, value, dataRegister } = each;
    if (address === undefined || !['poll', 'forced-bit', 'input'].includes(kind)) continue;
    if (dataRegister === undefined) byAddress.set(address, [...(byAddress.get(address) ?? []), each]);
    else if (!registers.has(dataRegister)) {
      const line = typing(dataRegister, `${value === 0 ? 'empty' : 'ready'}: ${bits({ address, mask })}`);
      registers.set(dataRegister, { line, why: `${each.function ?? 'a loop'} waits for it` });
    }
  }
  for (const [address, guesses] of byAddress) {
    const mask = guesses.reduce((all, each) => all | (each.mask ?? 0), 0) >>> 0;
    const value = guesses.reduce((word, each) => (word & ~(each.mask ?? 0)) | (each.value ?? 0), 0) >>> 0;
    const functions = [...new Set(guesses.map((each) => each.function ?? 'start-up'))].join(', ');
    const why = `${guesses.some(({ kind }) => kind === 'input') ? 'awaited in vain by' : 'given to'} ${functions}`;
    if (!registers.has(address))
      registers.set(address, {
        line: `${formatAddress(address)}: { value: ${hex(value)}, mask: ${hex(mask)} }`,
        why,
      });
  }
}
