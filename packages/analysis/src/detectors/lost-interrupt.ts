import { HeldWarning } from '../findings/held-back';
import type { WarningDetails } from '../findings/log';
import { capitalised } from '../findings/words';
import type { Interrupt } from '../state/actors';
import { causeOfDelay } from './cause-of-delay';
import type { Detector, FindingLog, RunState } from './detect';

/** A design that clears a disabled line's pending bit does not want what came meanwhile, as when a key bounces. */
export function detectLostInterrupt(state: RunState, log: FindingLog): Detector {
  const whileDisabled = new Map<Interrupt, HeldWarning>();
  /** Cleared before, and trusted to be again if the run ends first. */
  const trusted = new Set<Interrupt>();

  function describe(line: Interrupt): WarningDetails {
    const { reason, fix, by, cause } = causeOfDelay(state, line);
    const since = Number.isNaN(line.pendedAt) ? '' : ` from ${state.time(line.pendedAt)}`;
    return {
      ...state.here(),
      about: [line.name],
      message:
        `${capitalised(line.label)} came due while it was still pending${since}, because ${reason}. ` +
        'Pending is one bit, so the handler runs once for both.',
      fix,
      objects: [...new Set([line.name, by.name])],
      cause,
    };
  }

  return {
    on: {
      interruptLost: ({ interrupt }) => {
        const line = state.interrupt(interrupt);
        if (line.role !== 'device') return;
        if (line.disabled === undefined) return log.warn('lost-event', line.name, () => describe(line));
        const warning = whileDisabled.get(line) ?? new HeldWarning('lost-event', line.name, describe(line));
        whileDisabled.set(line, warning);
        warning.repeat(state.now);
      },
      interruptCleared: ({ interrupt }) => {
        const line = state.interrupt(interrupt);
        whileDisabled.delete(line);
        if (line.disabled) trusted.add(line);
      },
      interruptConfigured: ({ interrupt, enabled }) => {
        if (!enabled) return;
        const line = state.interrupt(interrupt);
        whileDisabled.get(line)?.reportTo(log);
        whileDisabled.delete(line);
      },
    },
    conclude: (to) => whileDisabled.forEach((warning, line) => trusted.has(line) || warning.reportTo(to)),
  };
}
