import { usePlayground } from '../playground/store';

let show: (() => void) | undefined;

/** Sets what the page shows outside the playground: now, or else when the playground is closed. */
export function setHome(showHome: () => void): void {
  show = showHome;
  if (!usePlayground.getState().isOpen) show();
}

usePlayground.subscribe(({ isOpen }, before) => before.isOpen && !isOpen && show?.());
