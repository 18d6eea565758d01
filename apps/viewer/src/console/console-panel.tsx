import './console.css';
import { counted, formatMoment, printable } from '@rtos/text';
import { lastAtMost } from '@rtos/trace';
import { type ReactElement, useMemo, useState } from 'react';
import { goToEvent } from '../session/navigation';
import { useRun, useSession } from '../session/store';
import { Empty } from '../ui/card';
import { LongList } from '../ui/long-list';
import { matcherOf } from '../ui/matcher';
import { Name } from '../ui/name';

const LINE_HEIGHT = 20;
/** A terminal would obey these, and not show them. */
const CONTROL_SEQUENCE = new RegExp(String.raw`\x1b\[[\d;?]*[A-Za-z]`, 'g');

/** The list follows the cursor, and a click on a line moves the cursor to where it was printed. */
export function ConsolePanel(): ReactElement {
  const { trace, timeline } = useRun();
  const { at, event, actor, text } = timeline.console;
  const [query, setQuery] = useState('');
  const rows = useMemo(() => {
    const matches = matcherOf(query);
    return Uint32Array.from(text.keys()).filter((row) => matches(text[row] as string));
  }, [text, query]);
  const printed = useSession(({ cursor }) => lastAtMost(event, cursor.index));
  // Several lines may have been printed at once.
  const current = lastAtMost(rows, printed);
  if (text.length === 0) return <Empty title="The firmware printed nothing in this run" />;
  return (
    <div className="console">
      <div className="toolbar">
        <input
          type="search"
          aria-label="Search the console"
          placeholder="Search"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <span className="none">
          {counted(rows.length, 'line')}. The pale ones are printed after the cursor.
        </span>
      </div>
      <LongList
        count={rows.length}
        rowHeight={LINE_HEIGHT}
        current={Math.max(0, current)}
        row={(position, place) => {
          const row = rows[position] as number;
          return (
            <button
              key={row}
              className={`console-line${row > printed ? ' is-later' : ''}`}
              style={place}
              aria-current={position === current}
              onClick={() => goToEvent(event[row] as number)}
            >
              <span className="none">
                {formatMoment(at[row] as number, timeline.cpuClockHz, timeline.cpuClockHz / 1e6)}
              </span>
              <Name text={trace.nameOf(actor[row] as number)} className="none" />
              <code>{printable((text[row] as string).replace(CONTROL_SEQUENCE, ''))}</code>
            </button>
          );
        }}
      />
    </div>
  );
}
