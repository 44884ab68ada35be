import code from 'virtual:worker';
import type { Kind, Reply, Request } from './protocol.js';

const SCRIPT = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
const idle: Worker[] = [];

/** Starts the work, and gives the function that cancels it. No reply comes after that, or after the end. */
export function askWorker<K extends Kind>(request: Request<K>, hear: (reply: Reply<K>) => void): () => void {
  const worker = idle.pop() ?? new Worker(SCRIPT);
  let isBusy = true;
  function release(isSound: boolean): void {
    if (!isBusy) return;
    isBusy = false;
    worker.onmessage = worker.onerror = null;
    // A search never yields, so ending its worker is the one way to stop it.
    if (isSound) idle.push(worker);
    else worker.terminate();
  }
  worker.onmessage = ({ data }: MessageEvent<Reply<K>>) => {
    if (data.type === 'end') release(data.failure?.kind !== 'crash');
    hear(data);
  };
  worker.onerror = ({ message }) => {
    release(false);
    hear({
      type: 'end',
      failure: { kind: 'crash', message: message || 'the browser did not start a Web Worker' },
    });
  };
  worker.postMessage(request);
  return () => release(false);
}
