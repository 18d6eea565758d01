import { formatPriority, type InterruptSnapshot, type Mask } from '@rtos/core';
import type { ReactElement } from 'react';
import { lastCallIn } from '../session/at-cursor';
import { useRun, useSession } from '../session/store';
import { Card } from '../ui/card';
import { type Fact, Facts } from '../ui/facts';
import { Place } from '../ui/links';
import { Name } from '../ui/name';
import type { StateProps } from './task-chain';

export function Processor({ state }: StateProps): ReactElement {
  const { trace } = useRun();
  const { mask, thread, handlers } = state;
  const call = lastCallIn(
    trace,
    state,
    useSession(({ cursor }) => cursor),
  );
  const isCortex = trace.reset.port.startsWith('cortex');
  const interrupts = [...state.interrupts].sort((a, b) => a.priority - b.priority || a.irq - b.irq);

  const nesting = (
    <ol className="chain" aria-label="Running, the innermost last">
      {[thread, ...handlers].map((id, depth) => (
        <li key={id}>
          <Name text={trace.nameOf(id)} className={`chip ${depth > 0 ? 'active' : 'running'}`} />
        </li>
      ))}
    </ol>
  );
  const lastCall = call ? (
    <>
      <Name text={call.name} className="code" /> <Place source={call.source} />
    </>
  ) : (
    <span className="none">none</span>
  );
  const masks: Fact[] = [
    [isCortex ? 'BASEPRI' : 'Mask level', <code>{formatPriority(mask.level)}</code>],
    [isCortex ? 'PRIMASK' : 'All masked', <code>{Number(mask.global)}</code>],
    ['Critical nesting', <code>{mask.nesting}</code>],
  ];

  return (
    <>
      <Card title="Processor">
        <Facts facts={[['Running', nesting], ['Last call', lastCall], ...masks]} />
      </Card>
      <Card title={isCortex ? 'NVIC' : 'Interrupts'} aside="most urgent first">
        {interrupts.map((interrupt) => (
          <Interrupt key={interrupt.id} interrupt={interrupt} mask={mask} />
        ))}
      </Card>
    </>
  );
}

function Interrupt({ interrupt, mask }: { interrupt: InterruptSnapshot; mask: Mask }): ReactElement {
  const { name, irq, priority, enabled, pending, active } = interrupt;
  const isMasked = mask.global || (mask.level > 0 && priority >= mask.level);
  return (
    <div className="interrupt-line" role="group" aria-label={name}>
      <code title={`IRQ ${irq}`}>{formatPriority(priority)}</code>
      <Name text={name} />
      {!enabled && <span className="tag">disabled</span>}
      {isMasked && <span className="tag">masked</span>}
      {pending && <span className="tag ready">pending</span>}
      {active && <span className="tag active">active</span>}
    </div>
  );
}
