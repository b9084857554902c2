// Runs one solve on a worker thread, so that the caller's event loop stays free.
import { Worker } from 'node:worker_threads';
import { InputError, NoCoverError, SncCoverError } from '../core/base/errors.ts';
import type { Progress } from '../core/steps/progress.ts';
import type { Answer, Hooks, Task } from './run.ts';

/** An error of ours as plain data: cloning one for another thread would drop its class and its fields. */
export type ErrorFields = Pick<SncCoverError, 'code' | 'message'> & Partial<Omit<InputError & NoCoverError, 'code'>>;

export type Message = { readonly progress: Progress } | { readonly answer: Answer } | { readonly error: ErrorFields };

export interface Start {
  readonly task: Task;
  readonly aborted: boolean;
}

const workerFile = (): URL =>
  new URL(import.meta.url.endsWith('.ts') ? '../dist/library-worker.js' : './library-worker.js', import.meta.url);

function revive({ code, message, reason, file, line, elements, count }: ErrorFields): SncCoverError {
  if (elements !== undefined && count !== undefined) return new NoCoverError(elements, count);
  return reason === undefined ? new SncCoverError(code, message) : new InputError(reason, { file, line });
}

export async function runOnThread(task: Task, { signal, onProgress }: Hooks): Promise<Answer> {
  const workerData: Start = { task, aborted: signal?.aborted === true };
  // The caller's own flags, such as --input-type or a loader, are not meant for this bundle.
  const worker = new Worker(workerFile(), { workerData, execArgv: [] });
  const abort = (): void => worker.postMessage('abort');
  signal?.addEventListener('abort', abort);
  try {
    return await new Promise<Answer>((resolve, reject) => {
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error("the solver's thread ended without an answer")));
      worker.on('message', (message: Message) => {
        if ('answer' in message) resolve(message.answer);
        else if ('error' in message) reject(revive(message.error));
        else onProgress?.(message.progress);
      });
    });
  } finally {
    signal?.removeEventListener('abort', abort);
    await worker.terminate();
  }
}
