import { useVirtualizer } from '@tanstack/react-virtual';
import { type CSSProperties, type ReactElement, type ReactNode, useEffect, useRef } from 'react';

interface Props {
  readonly count: number;
  readonly rowHeight: number;
  /** The row to keep in view. */
  readonly current: number;
  readonly row: (index: number, place: CSSProperties) => ReactNode;
  readonly className?: string;
  readonly children?: ReactNode;
}

/** Renders only the rows that are in view. */
export function LongList({ count, rowHeight, current, row, className = '', children }: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    useFlushSync: false,
  });
  const hasRow = current >= 0 && current < count;
  useEffect(() => {
    const { scrollTop, clientHeight } = scroller.current as HTMLElement;
    const top = current * rowHeight - scrollTop;
    const isNear = top >= -rowHeight && top <= clientHeight;
    if (hasRow) list.scrollToIndex(current, { align: isNear ? 'auto' : 'center' });
  }, [list, current, hasRow, rowHeight]);
  return (
    <div className={`long-list ${className}`} ref={scroller}>
      <div style={{ height: list.getTotalSize() }}>
        {list
          .getVirtualItems()
          .map(({ index, start }) => row(index, { position: 'absolute', top: start, height: rowHeight }))}
      </div>
      {children}
    </div>
  );
}
