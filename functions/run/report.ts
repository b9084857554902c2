// What the Lambdas of one Map tell the next state. A thousand reports must fit in the execution's state.
import * as z from 'zod/mini';
import { mergeSummaries, type Summary } from '../../core/engine/summary.ts';
import { addCounts, countsSchema } from '../bill.ts';
import { extentSchema } from '../shard/step-object.ts';
import { cursorSchema } from './cursor.ts';
import { haltSchema } from './halt.ts';

const numbers = z.optional(z.record(z.string(), z.number()));
const summarySchema = z.object({
  sum: numbers,
  min: numbers,
  max: numbers,
  exact: z.optional(z.record(z.string(), z.readonly(z.array(z.number())))),
});

/** A tag, and the batch itself in base64 or its place. Among few shards, the batch's table comes with that. */
const messageBatchSchema = z.union([
  z.tuple([z.number(), z.string()]),
  z.tuple([z.number(), extentSchema, z.array(z.number())]),
]);
export type MessageBatch = z.output<typeof messageBatchSchema>;

/** What is known of one shard between steps. */
const slotSchema = z.object({
  /** Where its manifest lies. */
  state: z.optional(extentSchema),
  batch: z.optional(messageBatchSchema),
  /** During ingest, the totals of its range of the input. */
  range: z.optional(z.array(z.number())),
});
export type Slot = z.output<typeof slotSchema>;

/** Of one shard, or merged from several in a row. */
export const reportSchema = z.object({
  /** The first shard alone reports it: all work out the same. */
  cursor: z.optional(cursorSchema),
  summary: z.optional(summarySchema),
  usage: countsSchema,
  slots: z.array(slotSchema),
  /** A bit for each shard that the batches hold a message for, in base64. */
  to: z.optional(z.string()),
  halt: z.optional(haltSchema),
});
export type Report = z.output<typeof reportSchema>;

export const slotsOf = (reports: readonly Pick<Report, 'slots'>[]): Slot[] =>
  ([] as Slot[]).concat(...reports.map(({ slots }) => slots));

function allAddressees(reports: readonly Report[]): string | undefined {
  const [first, ...others] = reports.flatMap(({ to }) => (to ? [Buffer.from(to, 'base64')] : []));
  for (const other of others) for (let i = 0; i < other.length; i++) first[i] |= other[i];
  return first?.toString('base64');
}

export type MergedReport = Report & { readonly summary: Required<Summary> };

/** The earliest shard's halt counts, as it has the input's earliest lines. */
export function mergeReports(reports: readonly Report[]): MergedReport {
  return {
    cursor: reports[0].cursor,
    summary: mergeSummaries(reports.map(({ summary = {} }) => summary)),
    usage: addCounts(reports.map(({ usage }) => usage)),
    slots: slotsOf(reports),
    to: allAddressees(reports),
    halt: reports.find(({ halt }) => halt)?.halt,
  };
}
