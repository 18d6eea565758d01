import type { ReactElement } from 'react';
import { formatBytes, formatHex } from '../format';
import { useRun } from '../session/store';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
import { type SortedColumn, useSorted } from '../ui/use-sorted';
import type { Block } from './blocks';
import type { Pointing } from './heap-map';

/** Free blocks have only an address and a size. */
export function BlockTable({
  blocks,
  pointed,
  onPoint,
}: Pointing & { blocks: readonly Block[] }): ReactElement {
  const { trace } = useRun();
  const allocationColumns: SortedColumn<Block>[] = [
    { title: 'Holds', isText: true, key: ({ label }) => label },
    {
      title: 'Allocated by',
      isText: true,
      key: ({ allocation }) => allocation && trace.nameOf(allocation.by),
    },
    { title: 'Asked for', key: ({ allocation }) => allocation?.requestedBytes },
  ];
  const [sorted, heading] = useSorted(blocks, [
    { title: 'Address', isText: true, key: ({ address }) => address },
    ...(blocks[0]?.allocation ? allocationColumns : []),
    { title: 'Size', key: ({ size }) => size },
  ]);
  const [shown, more] = useFirst(sorted, 50);
  if (shown.length === 0) return <span className="none">None at the cursor.</span>;
  return (
    <>
      <table className="table" onPointerLeave={() => onPoint(undefined)}>
        {heading}
        <tbody>
          {shown.map(({ address, size, kind, label, allocation }) => (
            <tr
              key={address}
              className={address === pointed ? 'is-current' : undefined}
              onPointerEnter={() => onPoint(address)}
            >
              <td>
                <i className={`swatch ${kind}-block`} /> <code>{formatHex(address)}</code>
              </td>
              {allocation && (
                <>
                  <td className="text">
                    <Name text={label} />
                  </td>
                  <td className="text">
                    <Name text={trace.nameOf(allocation.by)} />
                  </td>
                  <td>{formatBytes(allocation.requestedBytes)}</td>
                </>
              )}
              <td>{formatBytes(size)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
