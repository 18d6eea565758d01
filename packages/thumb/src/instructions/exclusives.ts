import type { Width } from '@rtos/memory';
import { EXCLUSIVE, PC } from '../layout';
import type { Instruction, Processor } from '../operations';
import { type Encoding, encoding, isSpOrPc, needing } from './encoding';

const WIDTHS = [1, 2, 4] as const;

/** An access that must be aligned on every core. */
function aligned(
  access: 'read' | 'write',
  { t, n, w, i = 0 }: Readonly<{ t: number; n: number; w: number; i?: number }>,
  action: (processor: Processor, address: number, width: Width) => void,
): Instruction | undefined {
  const width = WIDTHS[w];
  if (width === undefined || isSpOrPc(t) || n === PC) return undefined;
  const transfer = (processor: Processor): void => {
    const address = (processor.get(n) + 4 * i) | 0;
    processor.requireAlignment(address, width, access);
    action(processor, address, width);
  };
  return { cycles: 2, effect: (m) => m.interpret(transfer) };
}

function loadExclusive(fields: Parameters<typeof aligned>[1]): Instruction | undefined {
  return aligned('read', fields, (processor, address, width) => {
    processor.set(fields.t, processor.load(address, width));
    processor.set(EXCLUSIVE, ~address);
  });
}

function storeExclusive(
  fields: Parameters<typeof aligned>[1] & { readonly d: number },
): Instruction | undefined {
  const { d, t, n } = fields;
  if (isSpOrPc(d) || d === t || d === n) return undefined;
  return aligned('write', fields, (processor, address, width) => {
    const succeeds = processor.get(EXCLUSIVE) === ~address;
    if (succeeds) processor.store(address, processor.get(t), width);
    processor.set(EXCLUSIVE, 0);
    processor.set(d, succeeds ? 0 : 1);
  });
}

export const EXCLUSIVES: readonly Encoding[] = [
  ...needing('baseline', [
    encoding('LDREX', '1110 1000 0101 nnnn tttt 1111 iiii iiii', (fields) =>
      loadExclusive({ ...fields, w: 2 }),
    ),
    encoding('STREX', '1110 1000 0100 nnnn tttt dddd iiii iiii', (fields) =>
      storeExclusive({ ...fields, w: 2 }),
    ),
    encoding('LDREXB, LDREXH', '1110 1000 1101 nnnn tttt 1111 010w 1111', loadExclusive),
    encoding('STREXB, STREXH', '1110 1000 1100 nnnn tttt 1111 010w dddd', storeExclusive),
    encoding('CLREX', '1111 0011 1011 1111 1000 1111 0010 1111', () => ({
      effect: (m) => m.set(EXCLUSIVE, m.constant(0)),
    })),
  ]),

  // With one core and no reordering, acquiring and releasing add nothing to an access.
  ...needing('v8', [
    encoding('LDAEX', '1110 1000 1101 nnnn tttt 1111 11ww 1111', loadExclusive),
    encoding('STLEX', '1110 1000 1100 nnnn tttt 1111 11ww dddd', storeExclusive),
    encoding('LDA', '1110 1000 1101 nnnn tttt 1111 10ww 1111', (fields) =>
      aligned('read', fields, (processor, address, width) =>
        processor.set(fields.t, processor.load(address, width)),
      ),
    ),
    encoding('STL', '1110 1000 1100 nnnn tttt 1111 10ww 1111', (fields) =>
      aligned('write', fields, (processor, address, width) =>
        processor.store(address, processor.get(fields.t), width),
      ),
    ),
  ]),
];
