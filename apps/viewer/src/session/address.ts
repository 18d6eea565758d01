// The address holds the place, so a reload keeps it and a link passes it on. It is the part after the #, which no
// server sees.
import { arrange, type Arrangement, ORDERS, useArrangement } from '../timeline/layout/arrangement';
import { clamp, fitted, wholeOf } from '../timeline/layout/range';
import { cursorAt } from './navigation';
import { type Run, type Session, session, TABS, update, useSession } from './store';

/** A browser limits how often the address may change. */
const QUIET_MS = 250;

export function keepAddress(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const writeSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(write, QUIET_MS);
  };
  useSession.subscribe(writeSoon);
  useArrangement.subscribe(writeSoon);
  addEventListener('hashchange', () => {
    const { run } = session();
    if (run) update(takePlaceFromAddress(run) ?? {});
  });
}

/** Arranges the lanes as the address says, and gives the rest of the place. Nothing if it is another run's. */
export function takePlaceFromAddress({ origin, trace }: Run): Partial<Session> | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const numberOf = (name: string): number => Number(fields.get(name) ?? NaN);
  const [from, to, at, index] = ['from', 'to', 'at', 'event'].map(numberOf) as [
    number,
    number,
    number,
    number,
  ];
  if (fields.get('run') !== origin.name || ![from, to, at].every(Number.isFinite)) return undefined;
  const order = fields.get('sort') ?? '';
  arrange({
    filter: fields.get('filter') ?? '',
    order: Object.hasOwn(ORDERS, order) ? (order as Arrangement['order']) : 'priority',
    pinned: fields.getAll('pin'),
    folded: fields.getAll('fold'),
  });
  const cursor = cursorAt(trace, at);
  const isAmongEvents = Number.isInteger(index) && trace.timeOf(clamp(index, 0, cursor.index)) === cursor.at;
  return {
    view: fitted({ from, to }, wholeOf(trace)),
    cursor: isAmongEvents ? { ...cursor, index: clamp(index, 0, cursor.index) } : cursor,
    tab: TABS.find((tab) => tab === fields.get('tab')) ?? 'state',
  };
}

function write(): void {
  const { run, view, cursor, tab } = session();
  if (!run) return;
  const { filter, order, pinned, folded } = useArrangement.getState();
  const fields = [
    ['run', run.origin.name],
    ['at', cursor.at],
    ['event', cursor.index],
    ['from', Math.floor(view.from)],
    ['to', Math.ceil(view.to)],
    ['tab', tab],
    ['filter', filter],
    ['sort', order === 'priority' ? '' : order],
    ...pinned.map((name) => ['pin', name]),
    ...folded.map((title) => ['fold', title]),
  ].filter(([, value]) => value !== '');
  history.replaceState(null, '', `#${new URLSearchParams(fields.map((field) => field.map(String)))}`);
}
