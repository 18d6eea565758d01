import { didYouMean, type Explanation } from '@rtos/core';
import { EXCEPTIONS } from '@rtos/cortex-m';
import { FIRST_DEVICE_EXCEPTION } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import { lineOf } from './names';

const DEFAULT_HANDLER = /default|dummy|unhandled|unexpected|unused|blocking_handler|infinite_loop/i;

/** What FreeRTOS's ports call their handlers, and what CMSIS's vector tables do. */
const PORT_HANDLERS: Readonly<Record<number, readonly [string, string]>> = {
  [EXCEPTIONS.SVCall]: ['vPortSVCHandler', 'SVC_Handler'],
  [EXCEPTIONS.PendSV]: ['xPortPendSVHandler', 'PendSV_Handler'],
  [EXCEPTIONS.SysTick]: ['xPortSysTickHandler', 'SysTick_Handler'],
};

const digitsOf = (name: string): string => name.replace(/\D/g, '');

/** At a loop that never ends. Undefined unless that is the handler that a vector has for want of one of its own. */
export function explainUnhandledInterrupt(machine: Machine): Explanation | undefined {
  const { core, elf, hardware } = machine;
  const irq = core.ipsr - FIRST_DEVICE_EXCEPTION;
  const code = elf.symbols.functionAt(core.pc);
  const aliases = code ? elf.symbols.allAt(code.address) : [];
  const isVector = Math.abs(hardware.vectorOf(irq) - core.pc) < 8;
  const isStandIn =
    aliases.some(({ name }) => DEFAULT_HANDLER.test(name)) ||
    (isVector && (aliases.length !== 1 || code?.binding === 'weak'));
  if (core.ipsr === 0 || !isStandIn || (irq < 0 && PORT_HANDLERS[irq] === undefined)) return undefined;

  const wanted =
    PORT_HANDLERS[irq]?.[1] ??
    nameInTable(
      machine,
      irq,
      aliases.map(({ name }) => name),
    );
  const what = irq < 0 ? machine.handlerName(irq) : `Interrupt line ${irq}`;
  const message = `${what} was taken, and ${wanted ? `there is no ${wanted}, so ` : ''}its vector is the default handler, which spins for ever.`;
  return {
    message,
    numbers: { irq },
    ...suggest(
      machine,
      irq,
      wanted,
      aliases.map(({ name }) => name),
    ),
  };
}

/** All the missing handlers are aliases of one address, so which is this line's must be told from its name. */
function nameInTable({ elf }: Machine, irq: number, aliases: readonly string[]): string | undefined {
  const enumerators = (elf.debug.typeNamed('IRQn_Type') ?? elf.debug.typeNamed('IRQn'))?.enumerators ?? [];
  const stems = [
    ...[...enumerators].filter(([, value]) => value === irq).map(([name]) => name.replace(/_IRQn$/, '')),
    `IRQ${irq}`,
  ];
  const names = stems.flatMap((stem) => [`${stem}_IRQHandler`, `${stem}_Handler`]);
  const only = aliases.length === 1 && !DEFAULT_HANDLER.test(aliases[0] as string) ? aliases[0] : undefined;
  return (
    names.find((name) => aliases.includes(name)) ?? names.find((name) => elf.symbols.named(name)) ?? only
  );
}

/** The linker discards a handler that nothing refers to, but its debug information stays. */
function suggest(
  machine: Machine,
  irq: number,
  wanted: string | undefined,
  aliases: readonly string[],
): Pick<Explanation, 'fix' | 'source'> {
  const { elf, hardware } = machine;
  const { definitions } = elf.debug;
  const ports = PORT_HANDLERS[irq]?.[0];
  if (ports && (definitions.has(ports) || elf.symbols.named(ports)))
    return { fix: `Add "#define ${ports} ${wanted}" to FreeRTOSConfig.h.` };
  const inTable = new Set(hardware.nvic.inspect().map((line) => hardware.vectorOf(line.irq) - 1));
  const spare = [...definitions.keys()]
    .filter((name) => !aliases.includes(name) || name === wanted)
    .filter((name) => {
      const symbol = elf.symbols.named(name);
      return (
        name === wanted ||
        (/handler|isr|irq/i.test(name) &&
          (symbol === undefined ||
            (!inTable.has(symbol.address) &&
              machine.image.callGraph.callsOf(symbol.address).length === 0 &&
              !/_(IRQ)?Handler$/.test(name))))
      );
    });
  const nearest = (word: string): string | undefined =>
    /"(.*)"/.exec(
      didYouMean(
        word,
        spare.filter((name) => digitsOf(name) === digitsOf(word)),
      ),
    )?.[1];
  const near = wanted
    ? nearest(wanted)
    : spare.find((name) => aliases.some((alias) => alias.toLowerCase() === name.toLowerCase()));
  const source = near === undefined ? undefined : definitions.get(near);
  const where = source ? ` (${lineOf(source)})` : '';
  if (near === undefined)
    return {
      fix: `Write ${wanted ? `void ${wanted}(void)` : 'a handler with the name that the vector table has for it'}, or leave the interrupt disabled.`,
    };
  if (near !== wanted)
    return {
      fix: `Rename ${near}${where}${wanted ? ` to ${wanted}` : ' as the vector table spells it'}.`,
      source,
    };
  return {
    fix: `Declare ${near}${where} with extern "C" and without static, so that the linker sees it under that name.`,
    source,
  };
}
