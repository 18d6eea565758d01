// `rtos view` and `rtos export` serve this same page, and put an element in it that says where its trace is.
import { resumePlayground } from '../playground/store';
import type { Failure } from '../worker/protocol';
import { openTrace } from './open';
import { session, update } from './store';

/** What `rtos view` sends whenever its file changes. */
interface ServerStatus {
  readonly name: string;
  readonly isBusy: boolean;
  /** Differs for each good trace. */
  readonly version?: string;
  readonly note?: string;
  readonly failure?: Failure;
}

export function followSource(): void {
  const source = document.getElementById('source');
  if (source?.dataset.kind === 'server') followServer();
  else if (source) openEmbedded(source.textContent);
  else resumePlayground();
}

function openEmbedded(json: string): void {
  const { name, base64 } = JSON.parse(json) as { name: string; base64: string };
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  void openTrace({ bytes }, { kind: 'file', name });
}

function followServer(): void {
  let shownVersion: string | undefined;
  let latest: ServerStatus;

  async function fetchTrace({ name, note, version }: ServerStatus): Promise<void> {
    const bytes = new Uint8Array(await (await fetch('trace')).arrayBuffer());
    if (version === latest.version) await openTrace({ bytes, note }, { kind: 'server', name });
    if (latest.failure) update({ failure: latest.failure });
  }

  const events = new EventSource('status');
  update({ activity: 'Connecting' });
  events.onerror = () => update({ isDisconnected: true, activity: undefined });
  events.onmessage = ({ data }: MessageEvent<string>) => {
    latest = JSON.parse(data) as ServerStatus;
    const { name, isBusy, version, failure } = latest;
    update({
      isDisconnected: false,
      activity: isBusy ? `Running ${name}` : undefined,
      failure: isBusy ? session().failure : failure,
    });
    if (version === undefined || version === shownVersion) return;
    shownVersion = version;
    update({ activity: `Opening ${name}` });
    fetchTrace(latest).catch(() => (shownVersion = undefined));
  };
}
