// The entry point of the thread that `thread.ts` starts.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { SncCoverError } from '../core/base/errors.ts';
import { run } from './run.ts';
import type { Message, Start } from './thread.ts';

const port = parentPort as MessagePort;
const send = (message: Message): void => port.postMessage(message);
const { task, aborted }: Start = workerData;

const controller = new AbortController();
if (aborted) controller.abort();
port.on('message', () => controller.abort());

run(task, { signal: controller.signal, onProgress: (progress) => send({ progress }) }).then(
  (answer) => send({ answer }),
  (error) => {
    if (!(error instanceof SncCoverError)) throw error;
    send({ error: { ...error, message: error.message } });
  },
);
