import { oneLine } from '@rtos/text';
import type { ReactElement } from 'react';

const TAIL_LENGTH = 8;

interface Props {
  readonly text: string;
  readonly className?: string;
  /** Cuts it in the middle, since names of one family differ at their ends. */
  readonly keepsTail?: boolean;
}

/** A name from a trace. It is cut to fit, and cannot turn the text around it. */
export function Name({ text, className = '', keepsTail }: Props): ReactElement {
  const shown = oneLine(text) || '(no name)';
  const letters = [...shown];
  const isSplit = keepsTail && letters.length > 2 * TAIL_LENGTH;
  return (
    <bdi className={`name ${className}`} title={shown}>
      {isSplit ? (
        <>
          <span>{letters.slice(0, -TAIL_LENGTH).join('')}</span>
          {letters.slice(-TAIL_LENGTH).join('')}
        </>
      ) : (
        shown
      )}
    </bdi>
  );
}
