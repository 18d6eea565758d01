import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';

const { intervalMs, expression } = workerData as { intervalMs: number; expression: string };

/** The next check waits for the answer to the last, so that checks never come in a bunch. */
function check(): void {
  const session = new Session();
  const keepAlive = setInterval(() => undefined, intervalMs);
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression }, () => {
    session.disconnect();
    clearInterval(keepAlive);
    setTimeout(check, intervalMs);
  });
}

setTimeout(check, intervalMs);
