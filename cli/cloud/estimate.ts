// `cloud estimate`: the stack's own choice of shards, and its model of time and price, on a file that is still here.

import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod/mini';
import { modelOf } from '../../core/model/goal.ts';
import { sizeOf } from '../../core/model/instance.ts';
import { MAX_SHARDS, whole } from '../../core/options.ts';
import { checkCost, type Estimate, estimateAlone, estimateSharded, inDollars } from '../../functions/cost/estimate.ts';
import { seemsPlain } from '../../functions/ingest/question/planner.ts';
import { needsOneInvocation, surveyInput } from '../../functions/ingest/survey.ts';
import { MEMORY_RANGE, memoryOf, type Size, shardCount } from '../../functions/run/sizing.ts';
import type { Source } from '../../functions/upload/input.ts';
import { optionsOf } from '../../functions/upload/options.ts';
import { readWhole } from '../../functions/upload/whole.ts';
import { formatCount, sizeInWords } from '../../report/words.ts';
import { parseFlags } from '../flags.ts';
import { print, say } from '../terminal.ts';
import type { CloudFlags } from './flags.ts';
import { metadataOf } from './metadata.ts';
import { checkUploadable } from './submit.ts';

const stackSchema = z.object({
  memorySize: z.optional(whole(...MEMORY_RANGE)),
  shardMemorySize: z.optional(whole(...MEMORY_RANGE)),
  concurrency: z._default(whole(1, MAX_SHARDS), MAX_SHARDS),
});

const CAVEAT =
  'This is a model at the prices of us-east-1, from counts on a weighted graph. It has not been checked on AWS.';

function sourceOnDisk(file: string): Source {
  checkUploadable(file);
  async function* fetch(from: number, to: number): AsyncGenerator<Uint8Array> {
    if (from < to) yield* createReadStream(file, { start: from, end: to - 1 });
  }
  return { size: statSync(file).size, fetch };
}

const inTime = (seconds: number): string =>
  seconds < 120 ? `${Math.ceil(seconds)} s` : `${formatCount(Math.ceil(seconds / 60))} min`;

function describe({ shards, seconds, usd }: Estimate, size: Size, isRead: boolean): string {
  const where = shards === 1 ? '1 (one Lambda)' : String(shards);
  return `size    ${isRead ? '' : 'about '}${sizeInWords(size)}\nshards  ${where}\ntime    about ${inTime(seconds)}\nprice   about ${inDollars(usd)}\n`;
}

export async function estimate(file: string, flags: CloudFlags): Promise<void> {
  const { memorySize, shardMemorySize, concurrency } = parseFlags(stackSchema, flags);
  const limits = { ...memoryOf(memorySize, shardMemorySize), concurrency };
  const { memoryMb } = limits;
  const options = optionsOf(basename(file), await metadataOf(flags));
  const { settings, read, maxCost } = options;
  const source = sourceOnDisk(file);
  const survey = await surveyInput(source, options, memoryMb);
  const instance = survey ? undefined : await readWhole(source, read, memoryMb);
  const likely = instance ? sizeOf(instance) : (survey?.likelySize as Size);
  const size = { ...likely, pairs: Math.round(likely.pairs) };
  const isPlain = instance ? modelOf(instance) === 'plain' : seemsPlain({ ...survey?.reading, read });
  const expected =
    instance && needsOneInvocation(instance, settings, memoryMb)
      ? estimateAlone(size, settings, memoryMb)
      : estimateSharded(size, settings, { ...limits, shards: shardCount(size, limits, settings.shards) }, isPlain);
  const { shards, seconds, usd } = expected;
  const json = `${JSON.stringify({ instance: size, shards, seconds, estimatedUsd: usd }, undefined, 2)}\n`;
  await print(flags.json ? json : describe(expected, size, instance !== undefined));
  if (!flags.quiet) say(CAVEAT);
  checkCost(expected, maxCost);
}
