import type { Attachment } from '../kernel';
import { Measures } from '../profile/profiler';
import type { Budgets } from './budgets';
import { judge } from './judge';

/** Measures a run, and judges it once it has ended without a fault. */
export function holdToBudgets(budgets: Budgets): Attachment {
  return (machine, { bus }) => {
    const { cpu } = machine;
    const measures = new Measures(machine, bus);
    const conclude = (): void => {
      const verdicts = judge(budgets, measures.read(), cpu.settings);
      machine.budgets = verdicts.map(({ result }) => result);
      for (const { result, who = cpu.main.actor, at = machine.now, ...explanation } of verdicts) {
        if (result.isKept) continue;
        const objects = [result.name ?? result.budget];
        const finding = {
          code: 'over-budget',
          severity: 'warning',
          at,
          who,
          ...explanation,
          objects,
          count: 1,
        } as const;
        cpu.emit.warned?.({ type: 'warned', at: machine.now, finding });
      }
    };
    machine.atEnd.push(conclude);
    bus.handle({ stopped: ({ reason }) => reason === 'finished' && conclude() });
  };
}
