import './events.css';
import { ChevronLeftIcon, ChevronRightIcon } from '@radix-ui/react-icons';
import { counted, formatCount, formatMoment, oneLine } from '@rtos/text';
import { describeEvent } from '@rtos/timeline';
import { lastAtMost } from '@rtos/trace';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { formatPlace } from '../format';
import { goToEvent } from '../session/navigation';
import { useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { IconButton } from '../ui/icon-button';
import { Name } from '../ui/name';
import { useSearch } from './use-search';

const ROW_HEIGHT = 24;
/** Browsers limit the height of an element, so a long list comes in pages. */
const PAGE_ROWS = 50_000;

export function EventsPanel(): ReactElement {
  const { trace } = useRun();
  const [query, setQuery] = useState('');
  const matches = useSearch(trace, query);
  const total = matches?.indexes.length ?? trace.length;
  const eventAt = (position: number): number => matches?.indexes[position] ?? position;

  const cursorIndex = useSession(({ cursor }) => cursor.index);
  const cursorPosition = matches ? Math.max(0, lastAtMost(matches.indexes, cursorIndex)) : cursorIndex;
  const first = cursorPosition - (cursorPosition % PAGE_ROWS);
  const count = Math.min(PAGE_ROWS, total - first);

  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    useFlushSync: false,
  });
  useEffect(() => {
    const row = cursorPosition - first;
    const { startIndex = Infinity, endIndex = 0 } = list.range ?? {};
    list.scrollToIndex(row, { align: row < startIndex - 1 || row > endIndex + 1 ? 'center' : 'auto' });
  }, [list, cursorPosition, first]);

  return (
    <div className="events">
      <div className="toolbar">
        <input
          type="search"
          aria-label="Search events"
          placeholder="Search by task, object, call or kind of event"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <output aria-label="Events found">
          {total > PAGE_ROWS && `${formatCount(first + 1)} to ${formatCount(first + count)} of `}
          {counted(total, 'event')}
          {matches?.isComplete === false && ' so far…'}
        </output>
        {total > PAGE_ROWS && (
          <div className="button-group">
            <IconButton
              icon={ChevronLeftIcon}
              label="Earlier events"
              disabled={first === 0}
              onClick={() => goToEvent(eventAt(first - 1))}
            />
            <IconButton
              icon={ChevronRightIcon}
              label="Later events"
              disabled={first + count === total}
              onClick={() => goToEvent(eventAt(first + count))}
            />
          </div>
        )}
      </div>
      <div className="event event-titles">
        {['No.', 'Time', 'Running', 'Event', 'Subject', 'Details', 'Source'].map((title) => (
          <span key={title}>{title}</span>
        ))}
      </div>
      <div className="event-list" ref={scroller}>
        <div style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index: position, start }) => {
            const index = eventAt(first + position);
            return <EventRow key={index} index={index} top={start} isCurrent={index === cursorIndex} />;
          })}
        </div>
        {total === 0 && matches?.isComplete && <Empty title="No event has all of those words" />}
      </div>
    </div>
  );
}

function EventRow({
  index,
  top,
  isCurrent,
}: {
  index: number;
  top: number;
  isCurrent: boolean;
}): ReactElement {
  const { trace, timeline } = useRun();
  const event = trace.event(index);
  const { subject, details, source } = describeEvent(event, (id) => trace.nameOf(id));
  return (
    <button
      className="event"
      style={{ top, height: ROW_HEIGHT }}
      aria-current={isCurrent}
      onClick={() => goToEvent(index)}
    >
      <span className="none">{formatCount(index)}</span>
      <span>{formatMoment(event.at, timeline.cpuClockHz)}</span>
      <Name text={trace.nameOf(trace.actorOf(index))} />
      <b>{event.type}</b>
      <bdi>{oneLine(subject)}</bdi>
      <code title={oneLine(details)}>{oneLine(details)}</code>
      <bdi className="place">{source && formatPlace(source)}</bdi>
    </button>
  );
}
