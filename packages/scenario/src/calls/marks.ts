import { type CallDefinition, compute, family } from './definition';

/** They reach the call log by the bus, and only when they are asked for. */
export const MARK_CALLS: readonly CallDefinition[] = family([], {
  'void logValue("name", figure)': ({ rtos }, { name }, figure) =>
    compute(() => void rtos.logValue(name, figure.figure)),
  'void mark("name")': ({ rtos }, { name }) => compute(() => void rtos.mark(name)),
  'void markStart("name")': ({ rtos }, { name }) => compute(() => void rtos.markStart(name)),
  'void markEnd("name")': ({ rtos }, { name }) => compute(() => void rtos.markEnd(name)),
}).map((definition) => ({ ...definition, logs: 'never' }));
