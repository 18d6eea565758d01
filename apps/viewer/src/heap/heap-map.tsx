import type { Address, Allocation, Region } from '@rtos/core';
import { oneLine } from '@rtos/text';
import type { ReactElement } from 'react';
import { formatBytes, formatHex } from '../format';
import { useRun } from '../session/store';
import { type Block, blocksToDraw } from './blocks';

const MOST_BLOCKS_ACROSS = 400;
const LEAST_SHARE_FOR_LABEL = 0.045;

export interface Pointing {
  /** The block under the pointer, in the map or in a list. */
  readonly pointed: Address | undefined;
  readonly onPoint: (address: Address | undefined) => void;
}

export function RegionMap({
  region,
  blocks,
  pointed,
  onPoint,
}: Pointing & { region: Region; blocks: readonly Block[] }): ReactElement {
  const { trace } = useRun();
  const ownerOf = ({ purpose, by }: Allocation): string =>
    /"(.*)"/s.exec(purpose)?.[1] ?? (purpose || trace.nameOf(by));
  const percent = (bytes: number): string => `${(100 * bytes) / region.size}%`;
  return (
    <div className="region">
      <div className="region-blocks" onPointerLeave={() => onPoint(undefined)}>
        {blocksToDraw(blocks, region, region.size / MOST_BLOCKS_ACROSS).map(
          ({ address, size, kind, label, allocation }) => (
            <div
              key={address}
              className={`block ${kind}-block ${address === pointed ? 'is-pointed' : ''}`}
              style={{ left: percent(address - region.address), width: percent(size) }}
              title={`${oneLine(label)}\n${formatBytes(size)} at ${formatHex(address)}`}
              onPointerEnter={() => onPoint(address)}
            >
              {size / region.size > LEAST_SHARE_FOR_LABEL && (
                <>
                  <bdi>{oneLine(allocation ? ownerOf(allocation) : label)}</bdi>
                  <small>{formatBytes(size)}</small>
                </>
              )}
            </div>
          ),
        )}
      </div>
      <div className="region-ends">
        <code>{formatHex(region.address)}</code>
        <code>{formatBytes(region.size)}</code>
        <code>{formatHex(region.address + region.size)}</code>
      </div>
    </div>
  );
}
