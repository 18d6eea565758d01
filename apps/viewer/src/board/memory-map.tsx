import type { Region, SystemState } from '@rtos/core';
import type { MachineView } from '@rtos/firmware';
import type { Timeline } from '@rtos/timeline';
import { type ReactElement, useMemo } from 'react';
import { formatBytes, formatHex } from '../format';
import { useStateAtCursor } from '../session/at-cursor';
import { useRun } from '../session/store';
import { Card } from '../ui/card';
import { Name } from '../ui/name';
import { useAnswer } from '../ui/use-answer';
import { useFirst } from '../ui/use-first';

export interface Part extends Region {
  readonly name: string;
  readonly kind: 'flash' | 'ram' | 'section' | 'heap' | 'stack' | 'array';
}

const holds = (outer: Region, { address, size }: Region): boolean =>
  address >= outer.address && address + size <= outer.address + outer.size;

/** What lies where at the cursor, in order of address. */
export function useMemoryParts(): Part[] {
  const { host, timeline } = useRun();
  // Banks and sections never move, so no run is needed to find them.
  const atReset = useAnswer(useMemo(() => host?.machine?.bind(host, { at: 0 }), [host]));
  return partsOf(useStateAtCursor(), atReset.value, timeline.arrays);
}

/** Each part stands under the one that holds it. */
export function MemoryMap(): ReactElement {
  const parts = useMemoryParts();
  const [shown, more] = useFirst(parts, 100);
  return (
    <Card title="Memory map" aside="at the cursor">
      <table className="table memory-map">
        <thead>
          <tr>
            <th>Holds</th>
            <th>From</th>
            <th>To</th>
            <th>Size</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((part, index) => (
            <tr key={index} className={`is-${part.kind}`}>
              <td
                style={{
                  paddingLeft: 6 + 14 * parts.slice(0, index).filter((outer) => holds(outer, part)).length,
                }}
              >
                <Name text={part.name} />
              </td>
              <td>
                <code>{formatHex(part.address)}</code>
              </td>
              <td>
                <code>{formatHex(part.address + part.size - 1)}</code>
              </td>
              <td>{formatBytes(part.size)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Card>
  );
}

function partsOf(
  { heap, tasks }: SystemState,
  machine: MachineView | undefined,
  arrays: Timeline['arrays'],
): Part[] {
  return [
    ...arrays.map(({ name, address, size }): Part => ({ name, address, size, kind: 'array' })),
    ...(machine?.memory ?? []),
    ...(heap?.regions ?? []).map((region): Part => ({ ...region, kind: 'heap', name: heap?.name ?? '' })),
    ...tasks.map(({ name, stack: { address, size } }): Part => ({
      address,
      size,
      kind: 'stack',
      name: `stack of ${name}`,
    })),
  ]
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.address - b.address || b.size - a.size);
}
