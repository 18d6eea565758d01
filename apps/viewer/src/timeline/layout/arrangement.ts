// Which lanes are shown, in what order and how large. Lanes go by name, so a choice outlives a rerun.
import { create } from 'zustand';
import { matcherOf } from '../../ui/matcher';
import type { Lane, Section } from './lanes';

export const ORDERS = { priority: 'By priority', name: 'By name', load: 'By CPU share' } as const;
export const PINNED = 'Pinned';

export interface Arrangement {
  readonly filter: string;
  readonly order: keyof typeof ORDERS;
  readonly pinned: readonly string[];
  /** The titles of sections. */
  readonly folded: readonly string[];
  /** In pixels, for the lanes that the user has resized. */
  readonly heights: ReadonlyMap<string, number>;
  /** Until the user drags it, the column of names fits them. */
  readonly gutterPx?: number;
}

export const useArrangement = create<Arrangement>(() => ({
  filter: '',
  order: 'priority',
  pinned: [],
  folded: [],
  heights: new Map(),
}));

export const arrange = useArrangement.setState;

export function toggle(list: 'pinned' | 'folded', name: string): void {
  const names = useArrangement.getState()[list];
  arrange({ [list]: names.includes(name) ? names.filter((other) => other !== name) : [...names, name] });
}

/** The first section is the one that stays in view: the processor, and whatever is pinned. */
export function arranged(
  [processor, ...sections]: readonly Section[],
  { filter, order, pinned }: Arrangement,
): Section[] {
  const matches = matcherOf(filter);
  const lanes = sections.flatMap((section) => section.lanes);
  const isShown = ({ name }: Lane): boolean => !pinned.includes(name) && matches(name);
  return [
    {
      title: PINNED,
      lanes: [
        ...(processor?.lanes ?? []),
        ...pinned.flatMap((name) => lanes.filter((lane) => lane.name === name)),
      ],
    },
    ...sections.map(({ title, lanes }) => ({ title, lanes: lanes.filter(isShown).sort(COMPARISONS[order]) })),
  ].filter((section) => section.lanes.length > 0);
}

const loadOf = (lane: Lane): number => ('processor' in lane ? lane.processor.all.cycles : -1);

const COMPARISONS: Record<Arrangement['order'], (a: Lane, b: Lane) => number> = {
  priority: () => 0,
  name: (a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }),
  load: (a, b) => loadOf(b) - loadOf(a),
};
