import * as z from 'zod/mini';
import { InputError, SncCoverError } from '../../base/errors.ts';
import type { Structure } from '../../families/family.ts';
import { type Instance, PROBLEMS, type Problem } from '../../model/instance.ts';
import { type Names, nameOf } from '../../model/names.ts';
import {
  buildBagIntervalCover,
  buildDominatingSet,
  buildIntervalCover,
  buildIntervalHitting,
  buildPriorityIntervalCover,
  buildTreeCover,
  buildVertexCover,
} from './families.ts';
import { type IdFinder, type IdList, translate } from './ids.ts';
import { quoteKeys, wrongKey } from './keys.ts';
import type { ListKey, Lists } from './lists.ts';
import { buildHittingSet, buildSetCover } from './set-system.ts';
import { check } from './values.ts';

/** The lists that a document has, and the line on which each begins. */
export type GivenKeys = Map<ListKey, number | undefined>;

/** What a problem makes of its lists. */
export interface Built {
  readonly structure: Structure;
  readonly weight: Float64Array;
  readonly setIds: IdFinder & { names(): Names };
  readonly elementNames: Names;
}

interface Form {
  readonly needs: readonly ListKey[];
  readonly allows?: readonly ListKey[];
  readonly build: (lists: Lists, given: GivenKeys) => Built;
}

const FORMS: Readonly<Record<Problem, Form>> = {
  'set-cover': { needs: ['sets'], allows: ['universe'], build: buildSetCover },
  'hitting-set': { needs: ['sets'], build: buildHittingSet },
  'dominating-set': { needs: ['edges'], allows: ['vertices'], build: buildDominatingSet },
  'vertex-cover': { needs: ['edges'], allows: ['vertices'], build: buildVertexCover },
  'interval-cover': { needs: ['points', 'intervals'], build: buildIntervalCover },
  'interval-hitting': { needs: ['points', 'intervals'], build: buildIntervalHitting },
  'tree-cover': { needs: ['edges', 'paths'], build: buildTreeCover },
  'priority-interval-cover': { needs: ['points', 'intervals'], build: buildPriorityIntervalCover },
  'bag-interval-cover': { needs: ['bags', 'intervals'], build: buildBagIntervalCover },
};

const problemSchema = z.enum(PROBLEMS, { error: `one of ${PROBLEMS.join(', ')}` });

export const readProblem = (value: unknown): Problem => check(problemSchema, value, 'problem');

export const isFamily = (problem?: Problem): boolean => problem !== undefined && !FORMS[problem].needs.includes('sets');

/** The options may ask another question of the same graph or the same sets, but not reread a family as another. */
function chooseProblem(named?: Problem, asked?: Problem): Problem {
  if (!named || !asked || named === asked) return asked ?? named ?? 'set-cover';
  if (FORMS[named].needs.length === 1 && FORMS[named].needs.join() === FORMS[asked].needs.join()) return asked;
  throw new SncCoverError('BAD_OPTION', `problem: found ${asked}, expected ${named}, which the JSON names`);
}

function checkKeys(problem: Problem, given: GivenKeys): void {
  const { needs, allows = [] } = FORMS[problem];
  const keys = [...needs, ...allows, 'required', 'forbidden'];
  const hint = problem === 'set-cover' ? ' (a family must name itself in "problem")' : '';
  for (const [key, line] of given) {
    if (!keys.includes(key)) throw wrongKey(key, `only ${quoteKeys(keys)} in ${problem}${hint}`, line);
  }
  const missing = needs.find((key) => !given.has(key));
  const [line] = given.values();
  if (missing) throw new InputError(`found no "${missing}", expected ${quoteKeys(needs)} in ${problem}`, { line });
}

function refuseId(key: string, list: IdList, index: number, expected: string): never {
  const line = list.lines.data[index] || undefined;
  throw new InputError(`${key}: found ${nameOf(list.table.names(), index)}, expected ${expected}`, { line });
}

function findSets(key: string, list: IdList, setIds: IdFinder): Int32Array | undefined {
  const sets = translate(list.table, setIds);
  if (sets.includes(-1)) refuseId(key, list, sets.indexOf(-1), 'the id of a set');
  return sets.length > 0 ? sets.sort() : undefined;
}

/** `named` is the problem that the JSON names, and `asked` the one that the options do. */
export function buildInstance(lists: Lists, given: GivenKeys, named?: Problem, asked?: Problem): Instance {
  const problem = chooseProblem(named, asked);
  checkKeys(problem, given);
  const { structure, weight, setIds, elementNames } = FORMS[problem].build(lists, given);
  const required = findSets('required', lists.required, setIds);
  const forbidden = findSets('forbidden', lists.forbidden, setIds);
  const both = translate(lists.forbidden.table, lists.required.table).findIndex((index) => index >= 0);
  if (both >= 0) refuseId('forbidden', lists.forbidden, both, 'a set that is not also required');
  const sets = { setCount: weight.length, weight, setNames: setIds.names(), required, forbidden };
  return { format: 'json', problem, ...sets, elementNames, ...structure };
}
