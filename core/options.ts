import * as z from 'zod/mini';
import { badOption } from './base/errors.ts';

export const MAX_SHARDS = 1000;
const MAX_THREADS = 256;

export const whole = (least: number, most: number) => {
  const error = `a whole number from ${least} to ${most}`;
  return z.int({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
};
const real = (error: string, accepts: (value: number) => boolean) =>
  z.number({ error }).check(z.refine(accepts, { error }));

export const solveOptionsSchema = z.strictObject({
  epsilon: z._default(
    real('a number from 0.0001 to below 0.5', (value) => value >= 1e-4 && value < 0.5),
    0.1,
  ),
  tau: z._default(
    z.union([z.literal('auto'), whole(1, 2 ** 31 - 1)], { error: 'auto or a whole number from 1' }),
    'auto',
  ),
  seed: z._default(whole(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER), 1),
  refine: z._default(z.boolean({ error: 'true or false' }), true),
  search: z._default(z.boolean({ error: 'true or false' }), true),
  timeLimit: z.optional(real('a number of seconds, 0 or more', (value) => value >= 0)),
  gap: z._default(
    real('a fraction from 0 to 1', (value) => value >= 0 && value <= 1),
    0,
  ),
  threads: z.optional(whole(1, MAX_THREADS)),
  shards: z.optional(whole(1, MAX_SHARDS)),
});

/** The options of one solve, with defaults filled in. */
export type SolveSettings = z.output<typeof solveOptionsSchema>;

/** Checks options from any boundary. `spell` gives an option's name as that boundary writes it. */
export function parseOptions<S extends z.ZodMiniType>(
  schema: S,
  options: unknown,
  spell: (option: string) => string = String,
): z.output<S> {
  const parsed = z.safeParse(schema, options, { reportInput: true });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys') {
    throw badOption(`there is no option ${issue.keys.map(spell).join(', ')}`);
  }
  if (issue.path.length === 0) throw badOption('the options must be an object');
  const found = typeof issue.input === 'string' ? JSON.stringify(issue.input) : String(issue.input);
  throw badOption(`${spell(String(issue.path[0]))}: found ${found}, expected ${issue.message}`);
}

export function parseSolveOptions(options: unknown, spell?: (option: string) => string): SolveSettings {
  return parseOptions(solveOptionsSchema, options, spell);
}

/** Reads an option given as text (a flag, object metadata). What is no number or boolean stays text, for the error. */
export function optionFromText(text: string): string | number | boolean {
  const word = text.trim().toLowerCase();
  if (word === 'true' || word === 'false') return word === 'true';
  if (word === 'auto') return word;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/.test(word) ? Number(word) : text;
}

/** The options that mean something only in the cloud. */
export const cloudOptionsSchema = z.strictObject({
  maxCost: z.optional(real('a number of US dollars, 0 or more', (value) => value >= 0)),
});
