import * as z from 'zod/mini';
import type { LabelsPlan } from '../../core/formats/split-labelled/program.ts';
import { PARTITION_STAGES } from '../../core/pipeline.ts';
import type { Plan } from '../../core/stages/stage.ts';
import type { ReducePlan } from '../../core/steps/reduce/program.ts';
import { type Counts, countsSchema } from '../bill.ts';
import { JOIN_STEPS, JOINS } from '../ingest/join/planner.ts';
import type { Sifting } from '../ingest/question/planner.ts';
import type { Writing } from '../write/planner.ts';
import { type Halt, haltSchema, SUPERSEDED } from './halt.ts';
import { EVENTS_PER_RETRY } from './retries.ts';

/** The phases whose every step runs in a Map over the shards, in order. */
export const SHARDED_PHASES: readonly string[] = [
  'ingest',
  ...PARTITION_STAGES.flatMap(({ phases }) => phases),
  'write',
];

/**
 * The steps that read an input by range. Where its ids are labels, the engine's program stands in for the first two.
 */
export const NUMBERED_STEPS = ['count', 'measure', 'deal', 'build'] as const;
export type NumberedStep = (typeof NUMBERED_STEPS)[number];
/** The steps that then make the free problem, where the input or the options ask more than a plain cover. */
const QUESTION_STEPS = ['name', 'narrow', 'narrowed', 'bar', 'sift', 'free', 'rebuild'] as const;
export type QuestionStep = (typeof QUESTION_STEPS)[number];

/** Where a run stands. The state machine branches on `phase`, `events` and `resizes`, and looks at nothing else. */
export const cursorSchema = z.object({
  phase: z.enum([...SHARDED_PHASES, 'refine', 'publish', 'start', 'wait', 'failed', 'ended']),
  /** How many events this execution's history holds, at most. */
  events: z.number(),
  usage: countsSchema,
  /** Counts the Maps over shards so far. It names the objects that the shards write. */
  step: z.number(),
  /** Whether the reports beside it answer its ingest step, or its plan's command. */
  answered: z.optional(z.boolean()),
  ingest: z.optional(z.enum([...NUMBERED_STEPS, 'labels', ...JOIN_STEPS, 'reduce', ...QUESTION_STEPS])),
  labels: z.optional(z.custom<LabelsPlan>((value) => typeof value === 'object')),
  /** What is being joined to the input. */
  join: z.optional(z.enum(JOINS)),
  /** Of the ids that the shards have read, each counted once in each table. */
  idBytes: z.optional(z.number()),
  /** Of an input that the shards read, once they have measured it. Repeated pairs count again. */
  size: z.optional(z.object({ pairs: z.number(), sets: z.number(), elements: z.number() })),
  reducing: z.optional(z.custom<ReducePlan>((value) => typeof value === 'object')),
  sifting: z.optional(z.custom<Sifting>((value) => typeof value === 'object')),
  plan: z.optional(z.custom<Plan>((value) => typeof value === 'object')),
  /** Whether no Lambda is to hold the instance, so that the shards write the result. */
  isStreamed: z.optional(z.boolean()),
  writing: z.optional(z.custom<Writing>((value) => typeof value === 'object')),
  /** The time as the first shard saw it in the last Map, so that all shards plan by the same clock. */
  clock: z.optional(z.object({ secondsLeft: z.number() })),
  /** After batches of steps that failed: how many in a row, and the Map that may try again. */
  singleSteps: z.optional(z.object({ failures: z.number(), until: z.number() })),
  /** The most Lambdas that it asks for until that time, in epoch milliseconds, and how often it has been held so. */
  narrowed: z.optional(z.object({ lambdas: z.number(), until: z.number(), times: z.number() })),
  /** Present where the next Map is to have another width. */
  resizes: z.optional(z.literal(true)),
  /** How often the run has lost lockstep, and the last few reasons. */
  fallBacks: z.optional(z.object({ count: z.number(), causes: z.array(z.string()) })),
  /** Why it is to end with the answer that it has. */
  cutShort: z.optional(z.string()),
  /** How many segments of refinement have run. */
  segments: z.optional(z.number()),
  /** For the report: each forward round's layer and the elements that it covered. Dropped if there are too many. */
  rounds: z.optional(z.array(z.tuple([z.number(), z.number()]))),
  /** For the report: the best cover and bound before each segment. */
  improvements: z.optional(z.array(z.object({ seconds: z.number(), weight: z.number(), lowerBound: z.number() }))),
  /** When progress was last written, in epoch milliseconds. */
  notedAt: z.optional(z.number()),
  /** Why the phase is `failed`, or why it is back at `start`. */
  halt: z.optional(haltSchema),
});
export type Cursor = z.output<typeof cursorSchema>;

/** A count of events that sends any release's state machine on to a new execution. */
export const FULL_HISTORY = 25_000;

/** Starting, or publishing, with the Choice states on the way there. */
const EVENTS_PER_TASK = 40;

export const eventsOfTask = (retries: number): number => EVENTS_PER_TASK + EVENTS_PER_RETRY * retries;

/** A cursor that keeps only the counts of the one before. */
export function freshCursor(phase: Cursor['phase'], usage: Counts, events: number): Cursor {
  return { phase, usage, events: events + EVENTS_PER_TASK, step: 0 };
}

/** A run whose input was replaced starts again, with whatever the key holds then. */
export function haltedCursor({ usage, events }: Pick<Cursor, 'usage' | 'events'>, halt: Halt): Cursor {
  return { ...freshCursor(halt.code === SUPERSEDED ? 'start' : 'failed', usage, events), halt };
}
