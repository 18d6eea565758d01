import type { ReactElement } from 'react';
import { oneLine } from '../format';

/** A name from a trace. It is cut to fit, and cannot turn the text around it. */
export function Name({ text, className = '' }: { text: string; className?: string }): ReactElement {
  const shown = oneLine(text) || '(no name)';
  return (
    <bdi className={`name ${className}`} title={shown}>
      {shown}
    </bdi>
  );
}
