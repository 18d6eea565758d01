import './state.css';
import type { ReactElement } from 'react';
import { useStateAtCursor } from '../session/at-cursor';
import { useRun } from '../session/store';
import { Card } from '../ui/card';
import { Objects } from './objects';
import { Processor } from './processor';
import { Stack } from './stack';
import { ReadyLists, WaitingLists } from './task-lists';

export function StatePanel(): ReactElement {
  const state = useStateAtCursor();
  const isOwnKernel = useRun().timeline.firmware?.kernel === 'own';
  return (
    <div className="state">
      <div>
        <ReadyLists state={state} />
        <WaitingLists state={state} />
      </div>
      <div>
        {isOwnKernel ? (
          <Card title="Objects">
            <span className="none">
              On the firmware's own kernel, its objects are not seen, and the order within each list is not
              known.
            </span>
          </Card>
        ) : (
          <Objects state={state} />
        )}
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
