import { Cross2Icon, QuestionMarkCircledIcon } from '@radix-ui/react-icons';
import { type ReactElement, useEffect, useRef } from 'react';
import { isForPage, SHORTCUTS } from '../timeline/input/keys';
import { type Fact, Facts } from '../ui/facts';
import { IconButton } from '../ui/icon-button';

const GESTURES: readonly Fact[] = [
  ['Place the cursor', 'Click'],
  ['Scrub', 'Drag along the ruler'],
  ['Zoom', 'Wheel or pinch'],
  ['Pan', 'Drag, or Shift and wheel'],
  ['Scroll the lanes', 'Wheel over their names'],
  ['Measure', 'Shift and drag'],
  ['Choose a stretch', 'Drag across the overview'],
  ['Pin a lane', 'Click before its name'],
  ['Resize', 'Drag an edge of its name'],
];

const MARKS = {
  running: 'Running; pale where a handler broke in',
  spinning: 'In a loop that only waits or counts',
  asleep: 'Asleep',
  ready: 'Ready, or an interrupt that is pending',
  blocked: 'Blocked on what the label names',
  delayed: 'Waiting for a time',
  suspended: 'Suspended',
  inherited: 'Has an inherited priority',
  active: 'A handler; lower if it is nested',
  lost: 'An interrupt that was lost',
};

export function Help(): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const open = (event: KeyboardEvent): void =>
      void (event.key === '?' && isForPage(event) && dialog.current?.showModal());
    addEventListener('keydown', open);
    return () => removeEventListener('keydown', open);
  }, []);
  return (
    <>
      <IconButton
        icon={QuestionMarkCircledIcon}
        label="Help"
        keys="?"
        onClick={() => dialog.current?.showModal()}
      />
      <dialog className="help" ref={dialog} aria-label="Help" closedby="any">
        <IconButton icon={Cross2Icon} label="Close" onClick={() => dialog.current?.close()} />
        <div>
          <section>
            <h2>Keys</h2>
            <Facts
              facts={SHORTCUTS.map(({ does, keys }) => [
                does,
                Object.keys(keys).map((key) => <kbd key={key}>{key}</kbd>),
              ])}
            />
          </section>
          <section>
            <h2>Mouse</h2>
            <Facts facts={GESTURES} />
          </section>
          <section>
            <h2>Lanes</h2>
            <ul className="legend">
              {Object.entries(MARKS).map(([mark, meaning]) => (
                <li key={mark}>
                  <i className={`swatch ${mark}`} />
                  {meaning}
                </li>
              ))}
            </ul>
            <p>
              An arrow goes from a give or a send to the task that it woke. Where a lane is too crowded to
              draw, the height of a bar is its share of the time, and only the rare long spans are drawn
              whole.
            </p>
          </section>
        </div>
      </dialog>
    </>
  );
}
