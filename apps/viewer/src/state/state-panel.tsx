import './state.css';
import type { ReactElement } from 'react';
import { useStateAtCursor } from '../session/at-cursor';
import { Objects } from './objects';
import { Processor } from './processor';
import { Stack } from './stack';
import { ReadyLists, WaitingLists } from './task-lists';

export function StatePanel(): ReactElement {
  const state = useStateAtCursor();
  return (
    <div className="state">
      <div>
        <ReadyLists state={state} />
        <WaitingLists state={state} />
      </div>
      <div>
        <Objects state={state} />
      </div>
      <div>
        <Processor state={state} />
      </div>
      <div>
        <Stack state={state} />
      </div>
    </div>
  );
}
