import { DownloadIcon, ResetIcon, TrashIcon } from '@radix-ui/react-icons';
import type { HeapNumber } from '@rtos/scenario';
import type { ReactElement } from 'react';
import { saveFile } from '../session/files';
import { IconButton } from '../ui/icon-button';
import { EXAMPLES, titleOf } from './examples';
import { edit, openPlayground, removeDraft, textIn, usePlayground } from './store';

const HEAPS: readonly HeapNumber[] = [1, 2, 3, 4, 5];

export function Controls({ ports }: { ports: readonly string[] }): ReactElement {
  const playground = usePlayground();
  const { file, drafts, heap, port } = playground;
  const original = EXAMPLES.get(file);
  const ownFiles = [...drafts.keys()].filter((name) => !EXAMPLES.has(name)).sort();
  return (
    <>
      <div className="toolbar">
        <select aria-label="Example" value={file} onChange={({ target }) => openPlayground(target.value)}>
          <optgroup label="Examples">
            {[...EXAMPLES.keys()].map((name) => (
              <option key={name} value={name}>
                {drafts.has(name) ? `${titleOf(name)} (edited)` : titleOf(name)}
              </option>
            ))}
          </optgroup>
          {ownFiles.length > 0 && (
            <optgroup label="Your files">
              {ownFiles.map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </optgroup>
          )}
        </select>
        <div className="button-group">
          {original === undefined ? (
            <IconButton
              icon={TrashIcon}
              label="Remove from this browser"
              onClick={() =>
                confirm(`Remove ${file} and your edits to it from this browser?`) && removeDraft()
              }
            />
          ) : (
            <IconButton
              icon={ResetIcon}
              label="Go back to the example as it came"
              disabled={!drafts.has(file)}
              onClick={() => confirm('Discard your edits to this example?') && edit(original)}
            />
          )}
          <IconButton
            icon={DownloadIcon}
            label="Save the scenario"
            onClick={() => saveFile(file, textIn(playground))}
          />
        </div>
      </div>
      <div className="toolbar plug-ins">
        <label htmlFor="port">Port</label>
        <select
          id="port"
          value={port ?? ''}
          onChange={({ target }) => usePlayground.setState({ port: target.value || undefined })}
        >
          <option value="">as written</option>
          {ports.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <label htmlFor="heap">Heap</label>
        <select
          id="heap"
          value={heap ?? ''}
          onChange={({ target }) => usePlayground.setState({ heap: HEAPS[target.selectedIndex - 1] })}
        >
          <option value="">as written</option>
          {HEAPS.map((number) => (
            <option key={number} value={number}>
              heap_{number}
            </option>
          ))}
        </select>
      </div>
    </>
  );
}
