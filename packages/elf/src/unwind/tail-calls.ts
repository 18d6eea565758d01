import type { SymbolTable } from '../symbols';
import { LR } from './frame';
import { type CodeReader, stackInstructionAt } from './stack-instructions';

/** A branch that always leaves its function: to `target`, or to wherever `register` points. */
export interface TailCall {
  readonly address: number;
  readonly target?: number;
  readonly register?: number;
}

export function tailCallsIn(symbols: SymbolTable, code: CodeReader): TailCall[] {
  const calls: TailCall[] = [];
  const functions = symbols.all
    .filter(({ kind }) => kind === 'function')
    .sort((a, b) => a.address - b.address);
  let address = 0;
  for (const { address: start, sizeBytes } of functions) {
    let conditionalLeft = 0;
    for (address = Math.max(address, start); address < start + sizeBytes;) {
      const instruction = symbols.isData(address) ? DATA : stackInstructionAt(code, address);
      if (!instruction) break;
      const isCertain = conditionalLeft-- <= 0;
      if (instruction.kind === 'if-then') conditionalLeft = instruction.count;
      if (isCertain && instruction.kind === 'jump' && instruction.register !== LR)
        calls.push({ address, register: instruction.register });
      if (isCertain && instruction.kind === 'branch' && !instruction.conditional) {
        const { target } = instruction;
        if (target < start || target >= start + sizeBytes) calls.push({ address, target });
      }
      address += instruction.sizeBytes;
    }
  }
  return calls;
}

const DATA = { kind: 'other', sizeBytes: 2 } as const;
