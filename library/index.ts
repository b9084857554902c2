// What `snc-cover` exports. All of it must keep working in every later release.
export { type ErrorCode, InputError, NoCoverError, SncCoverError } from '../core/base/errors.ts';
export type { Progress } from '../core/steps/progress.ts';
export type { Input } from './input.ts';
export { readInstance } from './read.ts';
export type { ReadOptions } from './read-options.ts';
export { solve } from './solve.ts';
export type { Instance, ModelResult, Question, Result, RuledResult, Rules, SolveOptions } from './types.ts';
export { verify } from './verify.ts';
export type { Verdict } from './verify-types.ts';
