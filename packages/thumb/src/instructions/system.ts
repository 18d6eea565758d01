import type { FaultCause } from '../fault';
import { EVENT } from '../layout';
import type { Instruction, Processor } from '../operations';
import { FAULTMASK, PRIMASK } from '../special-registers';
import { type Encoding, encoding, isSpOrPc, needing } from './encoding';

export const NO_OPERATION: Instruction = { effect: () => {} };

function interpreted(action: (processor: Processor) => void, cycles = 1): Instruction {
  return { cycles, effect: (m) => m.interpret(action) };
}

export function refusal(cause: FaultCause): Instruction {
  return interpreted((processor) => processor.abort(cause));
}

const HINTS: Readonly<Record<number, Instruction>> = {
  2: interpreted((processor) => (processor.get(EVENT) ? processor.set(EVENT, 0) : processor.stop('wfe'))),
  3: interpreted((processor) => processor.stop('wfi')),
  4: { effect: (m) => m.set(EVENT, m.constant(1)) },
};

export const SYSTEM: readonly Encoding[] = [
  encoding('NOP, YIELD, WFE, WFI, SEV', '1011 1111 hhhh 0000', ({ h }) => HINTS[h] ?? NO_OPERATION),
  encoding('SVC', '1101 1111 iiii iiii', ({ i }) => interpreted((processor) => processor.stop('svc', i))),
  encoding('BKPT', '1011 1110 iiii iiii', ({ i }) => ({
    ...interpreted((processor) => processor.stop('breakpoint', i)),
    ignoresIt: true,
  })),
  encoding('CPS', '1011 0110 011d 00if', ({ d, i, f }) =>
    interpreted((processor) => {
      if (i) processor.writeSpecial(PRIMASK, d);
      if (f) processor.writeSpecial(FAULTMASK, d);
    }),
  ),
  encoding('MRS', '1111 0011 1110 1111 1000 dddd ssss ssss', ({ d, s }, { timing }) =>
    isSpOrPc(d)
      ? undefined
      : interpreted((processor) => processor.set(d, processor.readSpecial(s)), timing.specialRegister),
  ),
  encoding('MSR', '1111 0011 1000 nnnn 1000 kk00 ssss ssss', ({ n, k, s }, { timing }) =>
    isSpOrPc(n)
      ? undefined
      : interpreted((processor) => processor.writeSpecial(s, processor.get(n), k), timing.specialRegister),
  ),
  encoding('DSB, DMB', '1111 0011 1011 1111 1000 1111 010. ....', (_, { timing }) => ({
    ...NO_OPERATION,
    cycles: timing.dataBarrier,
  })),
  encoding('ISB', '1111 0011 1011 1111 1000 1111 0110 ....', (_, { timing }) => ({
    ...NO_OPERATION,
    cycles: timing.instructionBarrier,
  })),

  ...needing('main', [
    encoding('IT', '1011 1111 cccc kkkk', ({ c, k }, { isInItBlock }) =>
      isInItBlock || c === 0b1111 ? undefined : { ...NO_OPERATION, itState: (c << 4) | k },
    ),
    encoding('NOP.W to DBG', '1111 0011 1010 1111 1000 0000 hhhh hhhh', ({ h }) => HINTS[h] ?? NO_OPERATION),
  ]),

  ...needing('v8', [
    encoding('TT, TTT', '1110 1000 0100 nnnn 1111 dddd 0t00 0000', ({ n, d, t }) =>
      isSpOrPc(d) || n === 15
        ? undefined
        : interpreted((processor) => processor.set(d, processor.testTarget(processor.get(n), t === 1))),
    ),
  ]),
];
