// Coverage reports in JSON: coverage.py's, and Istanbul's, which Jest, Vitest, nyc and c8 write.
import * as z from 'zod/mini';
import { badOption, InputError } from '../../base/errors.ts';
import { remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { mismatch, quote } from '../faults.ts';
import { allBytes, type Chunks } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import { instanceOfContexts, testsOfContexts } from './contexts.ts';
import { Suite } from './suite.ts';

/** A report is parsed as one string. */
const MAX_REPORT_BYTES = 500 * 2 ** 20;

const byKey = <Value extends z.ZodMiniType>(value: Value) => z.record(z.string(), value);

const pythonSchema = z.object({
  files: byKey(
    z.object({
      executed_lines: z.optional(z.array(z.number())),
      executed_branches: z.optional(z.array(z.tuple([z.number(), z.number()]))),
      contexts: z.optional(byKey(z.array(z.string()))),
    }),
  ),
});

const position = z.object({ line: z.nullish(z.number()), column: z.nullish(z.number()) });
const span = z.object({ start: position, end: position });
const istanbulSchema = byKey(
  z.object({
    statementMap: byKey(span),
    s: byKey(z.nullable(z.number())),
    branchMap: byKey(z.object({ type: z.string(), loc: z.optional(span), locations: z.array(span) })),
    b: byKey(z.array(z.nullable(z.number()))),
  }),
);

export async function parseReport(text: Chunks): Promise<unknown> {
  const json = (await allBytes(text, MAX_REPORT_BYTES, 'a JSON report')).toString();
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new InputError(`the JSON is damaged or cut short: ${(error as Error).message}`);
  }
}

function checked<Report>(schema: z.ZodMiniType<Report>, report: unknown, maker: string): Report {
  const parsed = z.safeParse(schema, report);
  if (parsed.success) return parsed.data;
  const path = parsed.error.issues[0].path.map((key) => quote(String(key))).join(' › ');
  throw mismatch(`a missing or unusual value at ${path || 'the top'}`, `a coverage report as ${maker} writes it`);
}

/** Everything in coverage.py's report, as one test's. */
export function addPythonReport(report: unknown, suite: Suite, test: number): void {
  for (const [file, ran] of Object.entries(checked(pythonSchema, report, 'coverage json').files)) {
    if (!ran.executed_lines) throw mismatch(`no "executed_lines" for ${quote(file)}`, 'a report from coverage json');
    for (const line of ran.executed_lines) suite.addLine(test, file, line);
    if (!ran.executed_branches || !suite.meetsBranches()) continue;
    for (const [from, to] of ran.executed_branches) suite.addBranch(test, file, from, `->${to}`);
  }
}

/** coverage.py's report with the contexts of each line. */
export async function readPythonReport(text: Chunks, options: ReadOptions): Promise<Instance> {
  if (options.branches) {
    const reason = phrase`coverage.py's JSON does not say which test took a branch: give ${option('branches')} the .coverage file itself`;
    throw badOption(reason);
  }
  const files = Object.entries(checked(pythonSchema, await parseReport(text), 'coverage json').files);
  const suite = new Suite(options);
  const all = new Set<string>();
  for (const [, { contexts = {} }] of files)
    for (const ran of Object.values(contexts)) for (const id of ran) all.add(id);
  const testOf = testsOfContexts(all, suite);
  for (const [file, { contexts = {} }] of files) {
    for (const [line, ran] of Object.entries(contexts)) {
      for (const test of ran.map(testOf)) if (test >= 0) suite.addLine(test, file, line);
    }
  }
  if (files.some(([, ran]) => ran.executed_branches)) {
    suite.notes.push(
      remark(
        'lines-only',
        phrase`Only lines are covered: to keep the branches too, give the .coverage file with ${option('branches')}.`,
      ),
    );
  }
  return instanceOfContexts(
    suite,
    [...all].some((context) => testOf(context) < 0),
  );
}

/** A line has run if a statement that starts on it has, as in Istanbul's own count of lines. */
export function addIstanbulReport(report: unknown, suite: Suite, test: number): void {
  for (const [file, { statementMap, s, branchMap, b }] of Object.entries(checked(istanbulSchema, report, 'Istanbul'))) {
    for (const [key, { start }] of Object.entries(statementMap)) {
      if ((s[key] ?? 0) > 0) suite.addLine(test, file, start.line ?? 0);
    }
    for (const [key, { type, loc, locations }] of Object.entries(branchMap)) {
      if (!suite.meetsBranches()) break;
      // Reports from V8 number only the branches that they met, so a branch goes by its place in the source.
      const { start, end } = loc ?? locations[0] ?? { start: {}, end: {} };
      const place = `:${start.column}-${end.line}:${end.column ?? 'end'}/${type}`;
      b[key]?.forEach((count, arm) => {
        if ((count ?? 0) > 0) suite.addBranch(test, file, start.line ?? 0, `${place}/${arm}`);
      });
    }
  }
}
