import { useEffect, useState } from 'react';
import { failureOf } from '../worker/protocol';

export interface Answer<Value> {
  /** The last that came. While `isStale`, it is for an earlier question. */
  readonly value?: Value;
  readonly failure?: string;
  readonly isStale: boolean;
}

/** The answer to a question that takes time. Keep `ask` the same until the question changes. */
export function useAnswer<Value>(ask: (() => Promise<Value>) | undefined): Answer<Value> {
  const [answer, setAnswer] = useState<Omit<Answer<Value>, 'isStale'> & { ask?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    ask?.().then(
      (value) => isWanted && setAnswer({ ask, value }),
      (error: unknown) => isWanted && setAnswer({ ask, failure: failureOf(error).message }),
    );
    return () => void (isWanted = false);
  }, [ask]);
  return ask ? { ...answer, isStale: answer.ask !== ask } : { isStale: false };
}
