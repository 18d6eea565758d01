import type { ReactElement } from 'react';
import { openFirmware, useFirmware } from '../session/firmware';
import type { FirmwareRun } from '../worker/protocol';

const DURATIONS = ['10ms', '100ms', '1s', '5s', '30s'];
const KERNELS = { '': 'Either kernel', model: "The model's kernel", own: 'Its own kernel' };

/** How a dropped ELF file is run. */
export function FirmwareControls(): ReactElement | undefined {
  const opened = useFirmware((state) => state.opened);
  if (!opened) return undefined;
  return (
    <>
      <select
        aria-label="Run for"
        value={opened.duration}
        onChange={({ target }) => openFirmware({ ...opened, duration: target.value })}
      >
        {DURATIONS.map((duration) => (
          <option key={duration} value={duration}>
            Run for {duration.replace(/\d+/, '$& ')}
          </option>
        ))}
      </select>
      <select
        aria-label="Kernel"
        value={opened.kernel ?? ''}
        onChange={({ target }) =>
          openFirmware({ ...opened, kernel: (target.value || undefined) as FirmwareRun['kernel'] })
        }
      >
        {Object.entries(KERNELS).map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </select>
    </>
  );
}
