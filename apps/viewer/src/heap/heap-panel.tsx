import './heap.css';
import type { Address } from '@rtos/core';
import { counted, oneLine } from '@rtos/text';
import { type ReactElement, useMemo, useState } from 'react';
import { formatBytes } from '../format';
import { useStateAtCursor } from '../session/at-cursor';
import { useRun, useSession } from '../session/store';
import { Card, Empty } from '../ui/card';
import { MomentLink } from '../ui/links';
import { BlockTable } from './block-table';
import { BLOCK_KINDS, blocksOf } from './blocks';
import { RegionMap } from './heap-map';
import { HeapHistory } from './history';

export function HeapPanel(): ReactElement {
  const tracks = useRun().timeline.heap;
  const usage = useSession(({ report }) => report?.statistics.heap);
  const { heap } = useStateAtCursor();
  const blocks = useMemo(() => (heap ? blocksOf(heap) : []), [heap]);
  const [pointed, onPoint] = useState<Address>();
  if (!tracks) return <Empty title="No heap">This design creates everything statically.</Empty>;
  if (!heap) return <Empty title="No heap yet">Move the cursor past the start of the run.</Empty>;

  const legend = (
    <ul className="legend">
      {Object.entries(BLOCK_KINDS).map(([kind, label]) => (
        <li key={kind}>
          <i className={`swatch ${kind}-block`} />
          {label}
        </li>
      ))}
    </ul>
  );
  const lowest = usage && (
    <span>
      least free <MomentLink at={usage.minimumFreeAt} text={formatBytes(usage.minimumFreeBytes)} />
    </span>
  );
  const freeList = heap.freeBlocks.map((block) => ({ ...block, kind: 'free' as const, label: 'free' }));

  return (
    <div className="heap">
      <Card title={`Map of ${oneLine(heap.name)}`} aside={legend}>
        {heap.regions.map((region) => (
          <RegionMap key={region.address} {...{ region, blocks, pointed, onPoint }} />
        ))}
      </Card>
      <Card title="Allocations" aside={counted(heap.allocations.length, 'block')}>
        <BlockTable blocks={blocks.filter(({ allocation }) => allocation)} {...{ pointed, onPoint }} />
      </Card>
      <Card title="Free list" aside="in search order">
        <BlockTable blocks={freeList} {...{ pointed, onPoint }} />
      </Card>
      <Card title="Over time" aside={lowest}>
        <HeapHistory tracks={tracks} />
      </Card>
    </div>
  );
}
