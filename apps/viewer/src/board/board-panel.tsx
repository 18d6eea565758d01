import './board.css';
import type { RtosEvent } from '@rtos/core';
import { oneLine } from '@rtos/text';
import { type ReactElement, useMemo } from 'react';
import { useRun, useSession } from '../session/store';
import { Card } from '../ui/card';
import { MomentLink, Place } from '../ui/links';
import { useFirst } from '../ui/use-first';
import { type SortedColumn, useSorted } from '../ui/use-sorted';
import { MemoryMap } from './memory-map';

type Assumed = RtosEvent<'assumed'> & { readonly index: number };

const COLUMNS: readonly SortedColumn<Assumed>[] = [
  { title: 'When', isText: true, key: ({ index }) => index },
  { title: 'What', isText: true, key: ({ text }) => text },
  { title: 'Where', isText: true, key: (assumed) => assumed.function },
];

export function BoardPanel(): ReactElement {
  return (
    <div className="board">
      <Assumptions />
      <MemoryMap />
    </div>
  );
}

function Assumptions(): ReactElement {
  const { trace, timeline } = useRun();
  const all = useMemo(
    () =>
      Array.from(timeline.assumptions.event, (index): Assumed => ({
        ...(trace.event(index) as RtosEvent<'assumed'>),
        index,
      })),
    [trace, timeline],
  );
  const [sorted, heading] = useSorted(all, COLUMNS);
  const [shown, more] = useFirst(sorted, 100);
  const cursorAt = useSession(({ cursor }) => cursor.at);
  return (
    <Card title="Assumed about the board" aside="the file does not describe its peripherals">
      {all.length === 0 ? (
        <span className="none">Nothing had to be assumed in this run.</span>
      ) : (
        <table className="table">
          {heading}
          <tbody>
            {shown.map(({ index, at, text, function: name, source }) => (
              <tr key={index} className={at === cursorAt ? 'is-current' : undefined}>
                <td>
                  <MomentLink at={at} event={index} />
                </td>
                <td className="text prose">{oneLine(text)}</td>
                <td className="text">
                  <bdi className="code">{oneLine(name ?? '')}</bdi> <Place source={source} isBrief />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more}
    </Card>
  );
}
