import { Cross2Icon, CrossCircledIcon, InfoCircledIcon } from '@radix-ui/react-icons';
import { counted, printable } from '@rtos/text';
import type { ReactElement } from 'react';
import { type Run, update, useSession } from '../session/store';
import { IconButton } from '../ui/icon-button';
import { Place } from '../ui/links';

export function Notices(): ReactElement {
  const run = useSession((session) => session.run);
  const failure = useSession((session) => session.failure);
  const isDisconnected = useSession((session) => session.isDisconnected);
  const notes = [
    ...(run ? caveatsOf(run) : []),
    ...(isDisconnected ? ['"rtos view" has stopped, so this page no longer follows the file.'] : []),
  ];
  return (
    <>
      {notes.map((note) => (
        <p key={note} className="notice warning" role="note">
          <InfoCircledIcon />
          {note}
        </p>
      ))}
      {failure && (
        <div className="notice fault" role="alert">
          <CrossCircledIcon />
          <p>
            <Place source={failure.source} /> {printable(failure.message)}
            {run && <span className="none"> The last good trace is still shown.</span>}
          </p>
          <IconButton icon={Cross2Icon} label="Dismiss" onClick={() => update({ failure: undefined })} />
        </div>
      )}
    </>
  );
}

/** The ways in which the trace is less than the whole run. */
function caveatsOf({ trace: { problem, header }, note }: Run): string[] {
  const dropped =
    header.droppedEvents > 0
      ? `This is the end of a longer run: it leaves out the first ${counted(header.droppedEvents, 'event')}.`
      : undefined;
  return [problem?.message, dropped, note].filter((text) => text !== undefined);
}
