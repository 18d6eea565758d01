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

export function handleKey(event: KeyboardEvent): void {
  const { key, shiftKey, target } = event;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target instanceof Element && target.closest('input, select, dialog, [contenteditable]')) return;
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  const action = (shiftKey && ACTIONS.get(`Shift ${name}`)) || ACTIONS.get(name);
  if (!action) return;
  event.preventDefault();
  action();
}
