import { parentPort, Worker } from 'node:worker_threads';
import { type ErrorFields, errorFrom, SncCoverError } from '../base/errors.ts';

/** What a job has besides its input: a way to send news while it runs, and the caller's wish that it end early. */
export interface JobContext<News = never> {
  readonly emit: (news: News) => void;
  readonly signal: AbortSignal;
}

type Job = (input: never, context: JobContext<unknown>) => unknown;

type Request = { readonly job: string; readonly input: unknown; readonly isAborted?: boolean } | 'abort';
type Reply = { readonly news: unknown } | { readonly output: unknown } | { readonly error: ErrorFields };

/** Every bundle lies beside `worker.js`; run from source, this module uses the one that the build made. */
const workerFile = (): URL =>
  new URL(import.meta.url.endsWith('.ts') ? '../../dist/worker.js' : './worker.js', import.meta.url);

/** A worker thread that runs the jobs of `core/worker.ts`, one at a time. */
export class Thread {
  private readonly worker: Worker;
  private failure?: Error;
  private reject?: (error: Error) => void;

  constructor(file = workerFile()) {
    // The process's own flags, such as --input-type or a loader, are not meant for the bundle.
    this.worker = new Worker(file, { execArgv: [] });
    const fail = (error: Error): void => {
      this.failure ??= error;
      this.reject?.(this.failure);
    };
    this.worker.on('error', fail);
    this.worker.on('exit', (status) => fail(new Error(`a worker thread ended with status ${status} and no answer`)));
  }

  async call<Input, Output, News = never>(
    job: string,
    input: Input,
    { emit, signal }: Partial<JobContext<News>> = {},
  ): Promise<Output> {
    if (this.failure) throw this.failure;
    const send = (request: Request): void => this.worker.postMessage(request);
    const abort = (): void => send('abort');
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => {
        this.reject = reject;
        this.worker.on('message', (reply: Reply) => {
          if ('news' in reply) emit?.(reply.news as News);
          else if ('error' in reply) reject(errorFrom(reply.error));
          else resolve(reply.output as Output);
        });
        send({ job, input, isAborted: signal?.aborted });
      });
    } finally {
      this.reject = undefined;
      this.worker.removeAllListeners('message');
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Nothing keeps the process alive from here on, and a call in progress never settles. */
  async close(): Promise<void> {
    this.reject = undefined;
    this.worker.unref();
    await this.worker.terminate();
  }
}

/** The threads of one solve, started on first use. */
export class ThreadPool {
  /** How many threads may work at once, the caller's included. */
  readonly size: number;
  private readonly threads: Thread[] = [];

  constructor(size: number) {
    this.size = size;
  }

  /** Worker number `index`, counted from 0. */
  worker(index: number): Thread {
    this.threads[index] ??= new Thread();
    return this.threads[index];
  }

  /** Runs a job on the first input in this thread, and by its name on each of the others in a worker. */
  share<Input, Output>(
    name: string,
    job: (input: Input) => Output,
    [own, ...others]: readonly Input[],
  ): Promise<Awaited<Output>[]> {
    const calls = others.map((input, index) => this.worker(index).call<Input, Output>(name, input));
    return Promise.all([job(own), ...calls]);
  }

  close(): void {
    for (const thread of this.threads.splice(0)) void thread?.close();
  }
}

/** The worker's side of {@link Thread}. A fault in a job ends the worker, and the call rejects with it. */
export function serveJobs(jobs: Readonly<Record<string, Job>>): void {
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  let running: AbortController | undefined;
  parentPort?.on('message', async (request: Request) => {
    if (request === 'abort') return running?.abort();
    const controller = new AbortController();
    running = controller;
    if (request.isAborted) controller.abort();
    const context = { emit: (news: unknown) => reply({ news }), signal: controller.signal };
    try {
      reply({ output: await jobs[request.job](request.input as never, context) });
    } catch (error) {
      if (!(error instanceof SncCoverError)) throw error;
      reply({ error: { ...error } });
    }
  });
}
