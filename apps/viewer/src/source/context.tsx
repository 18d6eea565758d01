import type { CallView, ContextView } from '@rtos/firmware';
import { oneLine } from '@rtos/text';
import { Fragment, type ReactElement } from 'react';
import { formatHex } from '../format';
import { Name } from '../ui/name';

interface Props {
  readonly name: string;
  readonly context: ContextView;
  /** The call whose variables are shown. */
  readonly call: CallView | undefined;
  readonly isStale: boolean;
}

/** The variables, registers and stack of one task or handler. */
export function Context({ name, context: { registers, stack }, call, isStale }: Props): ReactElement {
  return (
    <aside className="context" aria-label="Registers and stack" aria-busy={isStale}>
      {call && call.locals.length > 0 && (
        <>
          <h3>
            Variables of <Name text={call.function} />
          </h3>
          <dl className="locals">
            {call.locals.map(({ name, type, value }, index) => (
              <Fragment key={index}>
                <dt title={oneLine(type)}>{oneLine(name)}</dt>
                <dd className={value === undefined ? 'none' : undefined}>
                  {oneLine(value ?? 'optimised away')}
                </dd>
              </Fragment>
            ))}
          </dl>
        </>
      )}
      <h3>
        Registers of <Name text={name} />
      </h3>
      <ol className="registers" aria-label="Registers">
        {Object.entries(registers).map(([register, value]) => (
          <li key={register} title={`${value}`}>
            <b>{register}</b> {formatHex(value).slice(2)}
          </li>
        ))}
      </ol>
      <h3>Stack, from SP up</h3>
      <ol className="stack-words" aria-label="Stack">
        {stack.map(({ address, value, holds, pointsTo, frameOf }) => (
          <li key={address}>
            {frameOf && <Name text={frameOf} className="frame-of" />}
            <span className="none">{formatHex(address).slice(2)}</span> {formatHex(value).slice(2)}{' '}
            <bdi>{oneLine([holds, pointsTo && `→ ${pointsTo}`].filter(Boolean).join(' '))}</bdi>
          </li>
        ))}
      </ol>
    </aside>
  );
}
