import type { Run } from '../session/store';
import { textOf } from '../source/use-source';
import { addDraft, openPlayground } from './store';

export const SCENARIO_NAME = /\.(ya?ml|json)$/i;

/** Opens the playground on the design in view, if that is a scenario whose text can be had. */
export async function playWith(run: Run | undefined): Promise<void> {
  const file = run?.trace.header.design ?? '';
  const isScenario = run && SCENARIO_NAME.test(file) && !run.timeline.firmware;
  const text = isScenario ? await textOf(run, file) : undefined;
  if (text === undefined) openPlayground();
  else addDraft(file, text);
}
