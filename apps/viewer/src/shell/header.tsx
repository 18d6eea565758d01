import { CodeIcon, DownloadIcon, FileIcon, Half2Icon } from '@radix-ui/react-icons';
import { counted, formatDuration, oneLine } from '@rtos/text';
import { type ReactElement, useEffect } from 'react';
import { formatFrequency } from '../format';
import { playWith } from '../playground/play-with';
import { closePlayground, usePlayground } from '../playground/store';
import { chooseFile, saveFile } from '../session/files';
import { type Run, useSession } from '../session/store';
import { IconButton } from '../ui/icon-button';
import { Name } from '../ui/name';
import { FirmwareControls } from './firmware-controls';
import { Help } from './help';
import { toggleTheme, useTheme } from './theme';

export function Header(): ReactElement {
  const run = useSession((session) => session.run);
  const activity = useSession((session) => session.activity);
  const isPlaying = usePlayground(({ isOpen }) => isOpen);
  const isDark = useTheme() === 'dark';
  useEffect(
    () => void (document.title = run ? `${oneLine(run.origin.name)} – rtos viewer` : 'rtos viewer'),
    [run],
  );
  return (
    <header className="header">
      <h1>
        <svg viewBox="0 0 20 20" aria-hidden>
          <rect width="20" height="20" rx="5" />
          <path d="M4 6h6M7 10h9M4 14h4m3 0h5" />
        </svg>
        rtos
      </h1>
      <div className="summary">{run && <Summary run={run} />}</div>
      <span className="activity" role="status">
        {activity && <progress aria-label={activity} title={activity} />}
      </span>
      {!isPlaying && <FirmwareControls />}
      <button
        className="button"
        aria-pressed={isPlaying}
        onClick={() => (isPlaying ? closePlayground() : void playWith(run))}
      >
        <CodeIcon /> Playground
      </button>
      <button className="button" onClick={chooseFile}>
        <FileIcon /> Open
      </button>
      <div className="button-group">
        {run && (
          <IconButton
            icon={DownloadIcon}
            label="Save the trace"
            onClick={() => saveFile(run.origin.name.replace(/(\.\w+)?$/, '.rtrace'), run.bytes)}
          />
        )}
        <IconButton icon={Half2Icon} label={isDark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
        <Help />
      </div>
    </header>
  );
}

function Summary({ run: { origin, trace, timeline } }: { run: Run }): ReactElement {
  const { cpuClockHz, start, end, heap } = timeline;
  const facts = [
    trace.reset.port,
    timeline.firmware && timeline.tasks.length > 1 ? `${timeline.firmware.kernel} kernel` : [],
    heap?.name ?? [],
    formatFrequency(cpuClockHz),
    formatDuration(end - start, cpuClockHz),
    counted(trace.length, 'event'),
  ];
  return (
    <>
      <Name text={origin.name} />
      <span>{oneLine(facts.flat().join('  ·  '))}</span>
    </>
  );
}
