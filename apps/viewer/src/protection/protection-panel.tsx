import './protection.css';
import type { Region, RtosEvent } from '@rtos/core';
import { oneLine } from '@rtos/text';
import { lastAtMost } from '@rtos/trace';
import { type ReactElement, useMemo } from 'react';
import { type Part, useMemoryParts } from '../board/memory-map';
import { formatBytes, formatHex } from '../format';
import { useStateAtCursor } from '../session/at-cursor';
import { useRun, useSession } from '../session/store';
import { Card, Empty } from '../ui/card';
import { stretchesOf } from './stretches';

type Protection = RtosEvent<'regionsChanged'>;

const MOST_NAMES = 8;
const RIGHTS: Readonly<Record<string, string>> = { r: 'read', w: 'write', x: 'execute' };

export function ProtectionPanel(): ReactElement {
  const { trace, timeline } = useRun();
  const changes = timeline.regionChanges.event;
  const index = useSession(({ cursor }) => {
    // A switch and the loading of the next task's regions are two events, but one step to whoever goes by switches.
    const isSwitch = cursor.index >= 0 && trace.typeOf(cursor.index) === 'taskSwitched';
    return changes[lastAtMost(changes, cursor.index + (isSwitch ? 1 : 0))];
  });
  const protection = useMemo(
    () => (index === undefined ? undefined : (trace.event(index) as Protection)),
    [trace, index],
  );
  if (!protection?.isEnabled)
    return (
      <Empty title={protection ? 'The MPU is off here' : 'The trace has no regions before this point'} />
    );
  return (
    <div className="protection">
      <RightsMap protection={protection} />
      <Regions protection={protection} />
    </div>
  );
}

function RightsMap({ protection: { regions, hasBackground } }: { protection: Protection }): ReactElement {
  const { trace } = useRun();
  const { thread } = useStateAtCursor();
  const parts = useMemoryParts().filter(({ kind }) => kind !== 'flash' && kind !== 'ram');
  return (
    <Card title="Rights over memory" aside={<bdi>while {oneLine(trace.nameOf(thread))} is current</bdi>}>
      <table className="table">
        <Heading titles={['From', 'To', 'Region', 'Unprivileged', 'Privileged', 'Holds']} />
        <tbody>
          {stretchesOf(regions).map((stretch) => (
            <tr key={stretch.address} className={stretch.region ? undefined : 'is-uncovered'}>
              <Bounds region={stretch} />
              <td>{stretch.region?.number ?? 'none'}</td>
              <Rights letters={stretch.region?.unprivileged ?? ''} />
              {!stretch.region && hasBackground ? (
                <td className="text">the default map</td>
              ) : (
                <Rights letters={stretch.region?.privileged ?? ''} />
              )}
              <td className="text holds">
                <bdi>{namesIn(stretch, parts)}</bdi>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

function Regions({ protection: { regions } }: { protection: Protection }): ReactElement {
  return (
    <Card title="Regions" aside="the highest wins an overlap">
      <table className="table">
        <Heading titles={['Region', 'From', 'To', 'Size', 'Subregions off']} />
        <tbody>
          {regions.map((region) => (
            <tr key={region.number}>
              <td>{region.number}</td>
              <Bounds region={region} />
              <td>{formatBytes(region.size)}</td>
              <td>
                {[0, 1, 2, 3, 4, 5, 6, 7]
                  .filter((bit) => region.disabledSubregions & (1 << bit))
                  .join(', ') || 'none'}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

function Heading({ titles }: { titles: readonly string[] }): ReactElement {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title} className={/rivileged|Holds/.test(title) ? 'text' : undefined}>
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

function Bounds({ region: { address, size } }: { region: Region }): ReactElement[] {
  return [address, address + size - 1].map((bound, index) => (
    <td key={index}>
      <code>{formatHex(bound)}</code>
    </td>
  ));
}

function Rights({ letters }: { letters: string }): ReactElement {
  const kind = letters.includes('w') ? 'writable' : letters === '' ? 'closed' : 'readable';
  return (
    <td className={`text is-${kind}`}>
      {[...letters].map((letter) => RIGHTS[letter]).join(', ') || 'nothing'}
    </td>
  );
}

function namesIn(stretch: Region, parts: readonly Part[]): string {
  const end = stretch.address + stretch.size;
  const names = parts
    .filter(({ address, size }) => address < end && address + size > stretch.address)
    .map(
      ({ name, address, size }) =>
        `${address < stretch.address || address + size > end ? 'part of ' : ''}${oneLine(name)}`,
    );
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
