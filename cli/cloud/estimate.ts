// `cloud estimate`: the stack's own choice of shards, and its model of time and price, on a file that is still here.
import { statSync } from 'node:fs';
import * as z from 'zod/mini';
import { InputError } from '../../core/base/errors.ts';
import { asStored, fileAt } from '../../core/formats/input/disk.ts';
import type { Stored } from '../../core/formats/input/stored.ts';
import { FILE_OPTIONS } from '../../core/formats/options.ts';
import { readSchemas } from '../../core/formats/tables/schema-file.ts';
import type { JobFile } from '../../core/job-file.ts';
import { sizeOf } from '../../core/model/instance.ts';
import { MAX_SHARDS, parseSolveOptions, whole } from '../../core/options.ts';
import { checkCost, type Estimate, estimateAlone, estimateSharded, inDollars } from '../../functions/cost/estimate.ts';
import { needsOneInvocation, readOrSurvey, workOf, workOfInstance } from '../../functions/ingest/survey.ts';
import { type LikelySize, MEMORY_RANGE, memoryOf, type Size, shardCount } from '../../functions/run/sizing.ts';
import type { Inputs } from '../../functions/upload/input.ts';
import { formatCount, sizeInWords } from '../../report/words.ts';
import { parseFlags } from '../flags.ts';
import { print, say } from '../terminal.ts';
import type { CloudFlags } from './flags.ts';
import { askedOf, checkInput, isInCloud } from './submission.ts';

const stackSchema = z.object({
  memorySize: z.optional(whole(...MEMORY_RANGE)),
  shardMemorySize: z.optional(whole(...MEMORY_RANGE)),
  concurrency: z._default(whole(1, MAX_SHARDS), MAX_SHARDS),
});

const CAVEAT = 'This is a model at the prices of us-east-1, from counted runs. It has not been checked on AWS.';

async function storedAt(path: string): Promise<Stored> {
  if (isInCloud(path))
    throw new InputError('expected a file on this machine: an estimate reads nothing from AWS', { file: path });
  const stored = await asStored(path);
  return stored ?? fileAt(path, statSync(path).size);
}

/** The start is not read. */
async function inputsOnDisk({ input, read: { schema, ...read } }: JobFile): Promise<Inputs> {
  const named = FILE_OPTIONS.filter((option) => typeof Reflect.get(read, option) === 'string');
  const files = await Promise.all(named.map(async (option) => [option, await storedAt(Reflect.get(read, option))]));
  const schemas = schema && (await readSchemas(schema));
  return { input: await storedAt(input), read: { ...read, ...Object.fromEntries(files), name: input, schemas } };
}

const inTime = (seconds: number): string =>
  seconds < 120 ? `${Math.ceil(seconds)} s` : `${formatCount(Math.ceil(seconds / 60))} min`;

function describe({ shards, seconds, usd }: Estimate, size: Size, isRead: boolean): string {
  const where = shards === 1 ? '1 (one Lambda)' : String(shards);
  return `size    ${isRead ? '' : 'about '}${sizeInWords(size)}\nshards  ${where}\ntime    about ${inTime(seconds)}\nprice   about ${inDollars(usd)}\n`;
}

const describeWithoutRegions = ({ seconds, usd }: Estimate): string =>
  `That includes a search by regions, as on a map. With no local structure, expect ${inTime(seconds)} and ${inDollars(usd)}.`;

export async function estimate(file: string, flags: CloudFlags): Promise<void> {
  const { memorySize, shardMemorySize, concurrency } = parseFlags(stackSchema, flags);
  const limits = { ...memoryOf(memorySize, shardMemorySize), concurrency, paysKms: flags.kms === true };
  const { memoryMb } = limits;
  const job = await askedOf(file, flags);
  await checkInput(job);
  const { tables, maxCost } = job;
  const settings = parseSolveOptions(job.settings);
  const found = await readOrSurvey(await inputsOnDisk(job), settings, memoryMb);
  const [survey, instance] = 'reading' in found ? [found, undefined] : [undefined, found];
  const likely: LikelySize = instance ? sizeOf(instance) : survey.likelySize;
  const size = { elements: likely.elements, sets: likely.sets, pairs: Math.round(likely.pairs) };
  const work = instance ? workOfInstance(instance, tables) : workOf(survey.reading, job);
  const isAlone = instance && needsOneInvocation(instance, settings, memoryMb);
  const [expected, withoutRegions] = [work, { ...work, isLocal: false }].map((asked) =>
    isAlone
      ? estimateAlone(size, settings, limits, asked)
      : estimateSharded(likely, settings, { ...limits, shards: shardCount(likely, limits, settings.shards) }, asked),
  );
  const { shards, seconds, usd } = expected;
  const json = `${JSON.stringify({ instance: size, shards, seconds, estimatedUsd: usd }, undefined, 2)}\n`;
  await print(flags.json ? json : describe(expected, size, instance !== undefined));
  if (!flags.quiet && withoutRegions.usd < usd) say(describeWithoutRegions(withoutRegions));
  if (!flags.quiet) say(CAVEAT);
  checkCost(expected, { upload: maxCost });
}
