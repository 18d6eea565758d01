import './events.css';
import { ChevronLeftIcon, ChevronRightIcon, EyeNoneIcon } from '@radix-ui/react-icons';
import { counted, formatCount, formatMoment, oneLine } from '@rtos/text';
import { lastAtMost } from '@rtos/trace';
import { type CSSProperties, type ReactElement, useState } from 'react';
import { formatPlace } from '../format';
import { goToEvent } from '../session/navigation';
import { update, useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { IconButton } from '../ui/icon-button';
import { LongList } from '../ui/long-list';
import { Name } from '../ui/name';
import { outcomeOf, sentenceAt } from './sentences';
import { useSearch } from './use-search';

const ROW_HEIGHT = 24;
/** Browsers limit the height of an element, so a long list comes in pages. */
const PAGE_ROWS = 50_000;

export function EventsPanel(): ReactElement {
  const [query, setQuery] = useState('');
  const showsBookkeeping = useSession((session) => session.showsBookkeeping);
  const { indexes, isComplete } = useSearch(useRun(), query, showsBookkeeping);
  const total = indexes.length;
  const eventAt = (position: number): number => indexes[position] as number;
  const hide = (name: string): void => setQuery(`${query} -${name.split(/\s/)[0]}`.trim());

  const cursorPosition = useSession(({ cursor }) => Math.max(0, lastAtMost(indexes, cursor.index)));
  const first = cursorPosition - (cursorPosition % PAGE_ROWS);
  const count = Math.min(PAGE_ROWS, total - first);

  return (
    <div className="events">
      <div className="toolbar">
        <input
          type="search"
          aria-label="Search events"
          placeholder="Search. -name leaves out, and a|b is either"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <output aria-label="Events found">
          {total > PAGE_ROWS && `${formatCount(first + 1)} to ${formatCount(first + count)} of `}
          {counted(total, 'event')}
          {!isComplete && ' so far…'}
        </output>
        <label title="Ticks, masks, locks, and the handlers that switch tasks">
          <input
            type="checkbox"
            checked={showsBookkeeping}
            onChange={({ target }) => update({ showsBookkeeping: target.checked })}
          />
          The kernel's own business
        </label>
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
        {['No.', 'Time', 'Who', 'What', 'Source'].map((title) => (
          <span key={title}>{title}</span>
        ))}
      </div>
      <LongList
        count={count}
        rowHeight={ROW_HEIGHT}
        current={cursorPosition - first}
        row={(position, place) => (
          <EventRow
            key={eventAt(first + position)}
            index={eventAt(first + position)}
            place={place}
            isCurrent={first + position === cursorPosition}
            onHide={hide}
          />
        )}
      >
        {total === 0 && isComplete && <Empty title="No event has all of those words" />}
      </LongList>
    </div>
  );
}

interface RowProps {
  readonly index: number;
  readonly place: CSSProperties;
  readonly isCurrent: boolean;
  readonly onHide: (name: string) => void;
}

function EventRow({ index, place, isCurrent, onHide }: RowProps): ReactElement {
  const { trace, timeline } = useRun();
  const { who, text, isCall, source } = sentenceAt(trace, index);
  const outcome = isCall ? outcomeOf(trace, index) : undefined;
  return (
    <div className="event-row" style={place}>
      <button className="event" aria-current={isCurrent} onClick={() => goToEvent(index)}>
        <span className="none">{formatCount(index)}</span>
        <span>{formatMoment(trace.timeOf(index), timeline.cpuClockHz)}</span>
        <Name text={who} keepsTail />
        <span title={oneLine(text)}>
          <bdi className={isCall ? 'call' : undefined}>{oneLine(text)}</bdi>
          {outcome && <span className="none"> → {outcome}</span>}
        </span>
        <bdi className="place">{source && formatPlace(source)}</bdi>
      </button>
      <IconButton icon={EyeNoneIcon} label={`Hide ${oneLine(who)}`} onClick={() => onHide(who)} />
    </div>
  );
}
