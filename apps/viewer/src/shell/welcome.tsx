import type { ReactElement } from 'react';
import { EXAMPLES, summaryOf, titleOf } from '../playground/examples';
import { openPlayground } from '../playground/store';
import { chooseFile } from '../session/files';

export function Welcome(): ReactElement {
  return (
    <div className="welcome">
      <div>
        <h2>See inside the kernel, at any instant</h2>
        <p>Every task, interrupt, queue and heap block of a FreeRTOS design, with what went wrong and why.</p>
        <button className="drop-zone" onClick={chooseFile}>
          <b>Drop an ELF file, a trace or a scenario here, or choose a file</b>
          <span>
            Firmware runs here, with any C files that you drop beside it to show its lines. Nothing leaves
            this page.
          </span>
        </button>
        <h3>Or start from an example</h3>
        <ul>
          {[...EXAMPLES].map(([file, text]) => (
            <li key={file}>
              <button onClick={() => openPlayground(file)}>
                <b>{titleOf(file)}</b>
                {summaryOf(text)}
              </button>
            </li>
          ))}
        </ul>
      </div>
    </div>
  );
}
