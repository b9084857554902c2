import * as z from 'zod/mini';
import { PROBLEMS } from '../model/instance.ts';
import { solveOptionsSchema } from '../options.ts';

export const KINDS = [
  ...PROBLEMS.filter((problem) => problem !== 'hitting-set' && problem !== 'dominating-set'),
  'rail',
] as const;
export type Kind = (typeof KINDS)[number];

const MAX_SIZE = 100_000_000;
const COUNT = { error: `a whole number from 1 to ${MAX_SIZE}` };
const count = z.int(COUNT).check(z.gte(1, COUNT), z.lte(MAX_SIZE, COUNT));

export const generateOptionsSchema = z.strictObject({
  kind: z.enum(KINDS, { error: `one of ${KINDS.join(', ')}` }),
  /** The number of elements. */
  size: z._default(count, 1000),
  /** About how many elements a set holds. */
  span: z._default(count, 8),
  seed: solveOptionsSchema.shape.seed,
  /** Writes a plain set system that names no family, with its sets and elements shuffled. */
  plain: z._default(z.boolean({ error: 'true or false' }), false),
});

export type GenerateOptions = z.input<typeof generateOptionsSchema>;
export type GenerateSettings = z.output<typeof generateOptionsSchema>;
