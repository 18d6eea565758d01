// `rtos view` and `rtos export` serve this same page, and put an element in it that says where its trace is.
import type { Instant } from '@rtos/firmware';
import { resumePlayground } from '../playground/store';
import type { Failure } from '../worker/protocol';
import { showFile } from './files';
import { setHome } from './home';
import { openTrace } from './open';
import { type Host, session, update } from './store';

/** What `rtos view` sends whenever its file changes. */
interface ServerStatus {
  readonly name: string;
  readonly isBusy: boolean;
  /** Differs for each good trace. */
  readonly version: string;
  /** It has the design, and not only a trace. */
  readonly canRerun: boolean;
  readonly note?: string;
  readonly failure?: Failure;
}

const SERVER: Host = {
  async source(file) {
    const response = await fetch(`source?${new URLSearchParams({ file })}`);
    return response.status === 200 ? response.text() : undefined;
  },
  machine: (instant) => askServer('machine', instant),
  profile: (at) => askServer('profile', { at }),
};

async function askServer<Answer>(about: string, instant: Instant): Promise<Answer> {
  const response = await fetch(`${about}?${new URLSearchParams({ instant: JSON.stringify(instant) })}`);
  const { failure, answer } = (await response.json()) as { failure?: string; answer: Answer };
  if (failure !== undefined) throw new Error(failure);
  return answer;
}

export function followSource(): void {
  const source = document.getElementById('source');
  if (source?.dataset.kind === 'server') followServer();
  else if (source) openEmbedded(source.textContent);
  else resumePlayground();
}

function openEmbedded(json: string): void {
  const { name, sources, base64 } = JSON.parse(json) as {
    name: string;
    sources: [string, string][];
    base64: string;
  };
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  showFile(name, { bytes, sources: new Map(sources) });
}

function followServer(): void {
  let shownVersion: string | undefined;

  async function show({ name, isBusy, version, note, failure, canRerun }: ServerStatus): Promise<void> {
    update(isBusy ? { activity: `Running ${name}` } : { activity: undefined, failure });
    if (version === shownVersion && session().run?.origin.kind === 'server') return;
    shownVersion = version;
    update({ activity: `Opening ${name}` });
    const bytes = new Uint8Array(await (await fetch('trace')).arrayBuffer());
    if (version === shownVersion)
      await openTrace(
        { bytes, note, host: canRerun ? SERVER : { source: SERVER.source } },
        { kind: 'server', name },
      );
  }

  const disconnect = (): void => update({ isDisconnected: true, activity: undefined });
  const events = new EventSource('status');
  update({ activity: 'Connecting' });
  events.onerror = disconnect;
  events.onmessage = ({ data }: MessageEvent<string>) => {
    update({ isDisconnected: false });
    setHome(() => void show(JSON.parse(data) as ServerStatus).catch(disconnect));
  };
}
