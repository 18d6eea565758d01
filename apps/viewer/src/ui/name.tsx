import { oneLine } from '@rtos/text';
import type { ReactElement } from 'react';

/** A name from a trace. It is cut to fit, and cannot turn the text around it. */
export function Name({ text, className = '' }: { text: string; className?: string }): ReactElement {
  const shown = oneLine(text) || '(no name)';
  return (
    <bdi className={`name ${className}`} title={shown}>
      {shown}
    </bdi>
  );
}
