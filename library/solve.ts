import { buffer } from 'node:stream/consumers';
import * as z from 'zod/mini';
import { badOption } from '../core/base/errors.ts';
import { noteTexts } from '../core/base/notes.ts';
import { type JobContext, Thread } from '../core/engine/threads.ts';
import type { Instance } from '../core/model/instance.ts';
import { nameOf } from '../core/model/names.ts';
import { parseOptions, parseSolveOptions } from '../core/options.ts';
import { checkTables, type TableFormat, tablesSchema } from '../core/result/tables/names.ts';
import type { Outcome } from '../core/solve.ts';
import { type SolveTask, solveJob } from '../core/solve-job.ts';
import type { Progress } from '../core/steps/progress.ts';
import type { Input } from './input.ts';
import { contentOf, jobOptionsOf } from './instance.ts';
import { questionIn, withoutQuestion, withQuestion } from './question.ts';
import { asOption, inLibraryWords } from './spelling.ts';
import type { ModelResult, Question, Result, RuledResult, Solved, SolveOptions, SomeRules } from './types.ts';

/** Up to this size, a solve with no time limit to use up takes less time than starting a thread would. */
const TINY = { sets: 16, pairs: 200 };

function isTiny({ instance, settings }: SolveTask): boolean {
  return instance.setCount <= TINY.sets && instance.pairCount <= TINY.pairs && settings.timeLimit === undefined;
}

async function solveOnThread(task: SolveTask, context: JobContext<Progress>): Promise<Outcome> {
  const thread = new Thread();
  return thread.call<SolveTask, Outcome, Progress>('solve', task, context).finally(() => thread.close());
}

type Hooks = Pick<SolveOptions, 'signal' | 'onProgress'>;

function checkHooks({ signal, onProgress }: Hooks): void {
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw badOption('signal: expected an AbortSignal');
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw badOption('onProgress: expected a function');
  }
}

/** Runs the task. If the caller's `onProgress` throws, the solve stops in good order and then fails with that error. */
async function runWithHooks(task: SolveTask, { signal, onProgress }: Hooks): Promise<Outcome> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const thrown: unknown[] = [];
  const report = (progress: Progress): void => {
    try {
      if (thrown.length === 0) onProgress?.(progress);
    } catch (error) {
      thrown.push(error);
      abort();
    }
  };
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  try {
    const answer = await (isTiny(task) ? solveJob : solveOnThread)(task, { signal: controller.signal, emit: report });
    if (thrown.length > 0) throw thrown[0];
    return answer;
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

const isList = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && Symbol.iterator in Object(value);

function earlierOf(start: SolveOptions['start']): SolveTask['start'] {
  if (start === undefined) return undefined;
  const { cover, certificate, multiplier, assignment } = isList(start)
    ? ({ cover: start } as Record<string, unknown>)
    : Object(start);
  const ids = isList(cover) ? [...cover] : undefined;
  if (!ids?.every((id) => ['string', 'number', 'bigint'].includes(typeof id))) {
    throw badOption('start: expected an earlier result, or a list of ids');
  }
  return {
    cover: ids.map(String),
    certificate: isList(certificate) ? Float64Array.from(certificate, Number) : undefined,
    multiplier: typeof multiplier === 'number' ? multiplier : undefined,
    assignment: isList(assignment) ? Array.from(assignment, (id) => (id === null ? id : String(id))) : undefined,
  };
}

async function tableBytesOf(
  instance: Instance,
  outcome: Outcome,
  formats: readonly TableFormat[],
): Promise<Solved['tables']> {
  const { tablesOf } = await import('../core/result/tables/whole.ts');
  const files: Record<string, Uint8Array> = {};
  for (const [name, bytes] of Object.entries(tablesOf(instance, outcome, formats))) files[name] = await buffer(bytes);
  return files;
}

/**
 * Finds a light cover, and a certificate of how close to optimal it is. All but a tiny solve runs on other threads.
 *
 * @example
 * const { cover } = await solve({ A: ['x'], B: ['y'], C: ['x', 'y'] }); // ['C']
 * const { covered } = await solve({ A: ['x'], B: ['y', 'z'] }, { budget: 1 }); // covered.value is 2
 */
export function solve(input: Input, options: SolveOptions & Partial<Question> & SomeRules): Promise<RuledResult>;
export function solve(input: Input, options: SolveOptions & Question): Promise<ModelResult>;
export function solve(input: Input, options?: SolveOptions): Promise<Result>;
export async function solve(input: Input, options: SolveOptions = {}): Promise<Solved> {
  const startedAt = Date.now();
  if (typeof options !== 'object' || options === null) {
    throw badOption('the options must be an object');
  }
  const { signal, onProgress, start, tables, ...others } = { ...jobOptionsOf(input), ...options };
  const { tables: formats } = parseOptions(z.object({ tables: z.optional(tablesSchema) }), { tables });
  checkHooks({ signal, onProgress });
  const settings = parseSolveOptions(withoutQuestion(others));
  const instance = await inLibraryWords(() => withQuestion(contentOf(input), others));
  await inLibraryWords(() => checkTables(formats, instance.map !== undefined));
  const task = { instance, settings, startedAt, start: earlierOf(start) };
  const outcome = await inLibraryWords(() => runWithHooks(task, { signal, onProgress }));
  const { summary, notes, chosen, times = chosen, dual, proof } = outcome;
  const worded = summary.notes && { notes: noteTexts(notes, asOption) };
  const cover: string[] = [];
  for (let set = 0; set < times.length; set++) {
    for (let left = times[set]; left > 0; left--) cover.push(nameOf(instance.setNames, set));
  }
  const question = questionIn(others);
  // A copy, because many APIs refuse an array in shared memory.
  return {
    ...summary,
    ...worded,
    ...(question && { question }),
    cover,
    certificate: new Float64Array(dual),
    ...(proof && { proof }),
    ...(formats && { tables: await tableBytesOf(instance, outcome, formats) }),
  };
}
