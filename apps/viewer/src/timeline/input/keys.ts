import {
  goToEvent,
  mark,
  panBy,
  showWhole,
  step,
  stepToFinding,
  zoomBy,
  zoomTo,
} from '../../session/navigation';
import { session, update } from '../../session/store';

export const ZOOM_STEP = 1.5;
const PAN_STEP = 0.15;

interface Shortcut {
  readonly does: string;
  /** By the name that the help shows. */
  readonly keys: Readonly<Record<string, () => void>>;
}

export const SHORTCUTS: readonly Shortcut[] = [
  { does: 'Zoom in, out', keys: { W: () => zoomBy(ZOOM_STEP), S: () => zoomBy(1 / ZOOM_STEP) } },
  { does: 'Pan', keys: { A: () => panBy(-PAN_STEP), D: () => panBy(PAN_STEP) } },
  { does: 'Show the whole run', keys: { F: showWhole } },
  { does: 'Previous, next event', keys: { '←': () => step(-1), '→': () => step(1) } },
  {
    does: 'Previous, next task switch',
    keys: { 'Shift ←': () => step(-1, 'taskSwitched'), 'Shift →': () => step(1, 'taskSwitched') },
  },
  { does: 'Previous, next finding', keys: { P: () => stepToFinding(-1), N: () => stepToFinding(1) } },
  { does: 'First, last event', keys: { Home: () => goToEvent(0), End: () => goToEvent(Infinity) } },
  { does: 'Start, then end a measurement', keys: { M: mark } },
  { does: 'Zoom to the measurement', keys: { Z: () => zoomTo(session().measured ?? { from: 0, to: 0 }) } },
  {
    does: 'Filter the lanes',
    keys: { '/': () => document.querySelector<HTMLElement>('.lane-filter')?.focus() },
  },
  { does: 'Clear the measurement', keys: { Esc: () => update({ measured: undefined }) } },
];

const ACTIONS = new Map(SHORTCUTS.flatMap(({ keys }) => Object.entries(keys)));
const NAMES: Readonly<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  '+': 'W',
  '=': 'W',
  '-': 'S',
};

/** Whether a key is neither the browser's nor typed into something. */
export function isForPage({ defaultPrevented, ctrlKey, metaKey, altKey, target }: KeyboardEvent): boolean {
  const isTyped =
    target instanceof Element &&
    target.closest('input:not([type=checkbox]), select, dialog, [contenteditable]');
  return !(defaultPrevented || ctrlKey || metaKey || altKey || isTyped);
}

export function handleKey(event: KeyboardEvent): void {
  const { key, shiftKey } = event;
  if (!isForPage(event)) return;
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  const action = (shiftKey && ACTIONS.get(`Shift ${name}`)) || ACTIONS.get(name);
  if (!action) return;
  event.preventDefault();
  action();
}
